PROGRAM = calculator
MACHINE = bare
HEADLESS_FLAGS = --type '1F+2A*3\r*100\rFFFF/7\rFFFF%7\r3E8*3E8\r1/0\r400-1F0\r'
include $(shell tannew --fragment)
