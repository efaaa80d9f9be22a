tantools_library(tan_debug FOLDERS commands console dap measure testing
                 USES tan_terminal tan_debuginfo tan_opcodes)
