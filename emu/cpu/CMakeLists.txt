tantools_library(tan_cpu USES tan_opcodes)

# Merging the handlers' identical tails would leave one indirect jump for the host to predict.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  set(run_options -fno-crossjumping -fno-gcse)
endif()

# Fully instrumented, run.c takes over a minute to compile. It touches only fixed arrays, so their
# bounds are what matters; step.c builds the same instructions with every check.
if(TANTOOLS_SANITIZE OR TANTOOLS_FUZZ)
  list(APPEND run_options -fno-sanitize=all -fsanitize=bounds -fno-sanitize-recover=bounds -g0)
endif()

set_source_files_properties(run.c PROPERTIES COMPILE_OPTIONS "${run_options}")
