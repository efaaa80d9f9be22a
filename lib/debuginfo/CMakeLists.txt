tantools_library(tan_debuginfo USES tan_object tan_image)
