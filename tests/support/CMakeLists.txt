add_library(test_support STATIC support.c)
target_link_libraries(test_support PUBLIC tan_base PkgConfig::CMOCKA)

add_library(fuzz_replay STATIC fuzz_replay.c)
target_link_libraries(fuzz_replay PUBLIC tan_base)
