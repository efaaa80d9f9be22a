PROGRAM = flak
MACHINE = bare
include $(shell tannew --fragment)
