tantools_tests(USES tan_microtan tan_includes)
