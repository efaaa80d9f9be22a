tantools_tests()
