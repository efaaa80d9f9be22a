include_directories(SYSTEM ${SDL2_INCLUDE_DIRS})
tantools_tests(USES tan_window)
