tantools_tests(USES tan_terminal)
tantools_fuzzer(keys USES tan_terminal)

if(TANTOOLS_WINDOW AND SDL2_FOUND)
  add_subdirectory(sdl)
endif()
