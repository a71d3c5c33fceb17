module golang

go 1.26
