testthat::test_check("compclust")
