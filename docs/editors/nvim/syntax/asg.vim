if exists("b:current_syntax")
  finish
endif

" Any word may name a field, so these are matches, which the field patterns below can beat.
syntax match asgFunction /\<\K\k*\ze(/
syntax match asgStatement /\<\(param\|entity\|matrix\|let\|assign\|require\|forbid\|prefer\|avoid\|minimize\|maximize\)\>/
syntax match asgStatement /\<show\ze\s*"/
syntax match asgKeyword /\<\(for\|in\|if\|then\|else\|and\|or\|not\|implies\)\>/
syntax match asgKeyword /\<\(ordered\s\+by\|keep\s\+last\|at\s\+most\|at\s\+least\|symmetric\)\>/
syntax match asgKeyword /\<\(from\|rows\|except\)\ze\s*"/
syntax match asgKeyword /\<\(to\|per\|default\|weight\|priority\)\ze\s\+\(\(in\|for\|if\|and\|or\)\>\)\@!\(\k\|(\|-\d\)/
syntax match asgType /\(:\s*\|\<of\s\+\)\@8<=\(bool\|int\|number\|text\|date\|time\|datetime\|set\s\+of\|list\s\+of\|any\)\>(\@!/
syntax match asgBoolean /\<\(true\|false\)\>/
syntax match asgNumber /\<\d\+\(\.\d\+\)\?\>/
syntax match asgField /\.\@1<!\.\K\k*/
syntax match asgComment /#.*/ contains=@Spell
syntax region asgString start=/"/ skip=/""/ end=/"/ oneline
syntax region asgRows start=/\(\<rows\s*\)\@20<="""/ end=/^\s*"""\ze\s*\(# .*\)\?$/
syntax sync fromstart

highlight default link asgStatement Statement
highlight default link asgKeyword Keyword
highlight default link asgFunction Function
highlight default link asgType Type
highlight default link asgBoolean Boolean
highlight default link asgNumber Number
highlight default link asgComment Comment
highlight default link asgString String
highlight default link asgRows String

let b:current_syntax = "asg"
