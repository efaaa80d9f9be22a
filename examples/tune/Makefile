PROGRAM = tune
SOURCES = main.s player.s
MACHINE = full
include $(shell tannew --fragment)
