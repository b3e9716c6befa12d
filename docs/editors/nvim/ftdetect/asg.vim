autocmd BufRead,BufNewFile *.asg setfiletype asg
