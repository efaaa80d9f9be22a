PROGRAM = life64
SOURCES = main.s world.s display.s patterns.s
MACHINE = tanex
include $(shell tannew --fragment)
