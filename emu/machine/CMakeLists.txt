tantools_library(tan_machine USES tan_cpu tan_devices tan_microtan tan_image tan_base m)
