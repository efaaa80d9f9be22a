PROGRAM = graph
MACHINE = bare
include $(shell tannew --fragment)
