module asgc

go 1.26.0
