PROGRAM = life
MACHINE = bare
FRONT = terminal
# Plants an R-pentomino and a glider, and starts. `make run KEYS=` leaves the planting to you.
KEYS = ALADRAMMARALLLLLLLLLDARDADALALAG
HEADLESS_FLAGS = --cycles 7600000
include $(shell tannew --fragment)
