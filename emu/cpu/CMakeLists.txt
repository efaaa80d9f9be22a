tantools_library(tan_cpu USES tan_opcodes)

# Merging the handlers' identical tails would leave one indirect jump for the host to predict.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  set_source_files_properties(run.c PROPERTIES COMPILE_OPTIONS
                              "-fno-crossjumping;-fno-gcse;-fno-tree-tail-merge;-fno-tree-slp-vectorize")
endif()
