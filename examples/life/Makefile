PROGRAM = life
MACHINE = bare
# So that there is something to watch: a glider and an R-pentomino, then G. `make run SEED=` waits
# for your own pattern.
SEED = ALDADARRMALLLLLLLLLLLMMMMMARDADALALAG
FRONT = terminal
TANEMU_FLAGS = $(if $(SEED),--type $(SEED))
include $(shell tannew --fragment)
