PROGRAM = hello
MACHINE = bare
include $(shell tannew --fragment)
