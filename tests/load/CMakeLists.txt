tantools_tests(USES tan_load tan_session m)
tantools_fuzzer(image USES tan_image)
tantools_fuzzer(tape USES tan_tape)
tantools_fuzzer(plan USES tan_load)
