tantools_tests(USES tan_dis tan_asm tan_ld)
