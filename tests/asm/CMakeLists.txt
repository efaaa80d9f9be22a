tantools_tests(USES tan_asm tan_ld)
tantools_fuzzer(source USES tan_asm)
