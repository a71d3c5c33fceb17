module github.com/atomvet/atomvet

go 1.26.0

require golang.org/x/text v0.44.0

require github.com/google/mangle v0.4.0
