tantools_tests(USES tan_opcodes tan_microtan)
