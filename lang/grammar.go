package lang

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// grammar parses one statement. It has no lookahead for backtracking: a branch
// that has taken a token is final, so parsing takes linear time and the first
// error is the real one. Where one token does not decide, (?=…) and (?!…) peek
// at the next.
var grammar = sync.OnceValue(func() *participle.Parser[statementSyntax] {
	return participle.MustBuild[statementSyntax](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// extent receives the indices of a production's first token and of the one after its last.
type extent struct {
	Pos, EndPos lexer.Position
}

type statementSyntax struct {
	Param  *paramSyntax  `parser:"  @@"`
	Entity *entitySyntax `parser:"| @@"`
	Matrix *matrixSyntax `parser:"| @@"`
	Let    *letSyntax    `parser:"| @@"`
	Assign *assignSyntax `parser:"| @@"`
	Rule   *ruleSyntax   `parser:"| @@"`
}

type paramSyntax struct {
	Name    lexer.Token `parser:"'param' @Name"`
	Type    *typeSyntax `parser:"(':' @@)?"`
	Default *exprSyntax `parser:"('=' @@)?"`
}

type entitySyntax struct {
	Name    lexer.Token     `parser:"'entity' @Name"`
	From    *lexer.Token    `parser:"('from' @String)?"`
	Options []*optionSyntax `parser:"((?= 'ordered' | 'except' | 'keep') @@)*"`
	Open    lexer.Token     `parser:"( @'{'"`
	Fields  []*fieldSyntax  `parser:"  (@@ ','?)*"`
	Close   lexer.Token     `parser:"  @'}'"`
	Rows    *lexer.Token    `parser:"  ('rows' @Block)?"`
	Clauses []*clauseSyntax `parser:"| 'for' @@ (',' @@)* )"`
}

type fieldSyntax struct {
	extent
	Name    lexer.Token     `parser:"@Label ':'"`
	Type    *typeSyntax     `parser:"@@"`
	Options []*optionSyntax `parser:"((?= '=' | 'from') @@)*"`
}

type typeSyntax struct {
	extent
	Member   *typeSyntax  `parser:"  (?= ('set' | 'list') 'of') ('set' | 'list') 'of' @@"`
	Name     *lexer.Token `parser:"| @Name"`
	Optional bool         `parser:"  @'?'?"`
}

// An optionSyntax is a part that may come in any order. Each statement peeks
// for the words that it allows.
type optionSyntax struct {
	extent
	Value    *exprSyntax   `parser:"  ('=' | 'default' | 'weight') @@"`
	From     []*textSyntax `parser:"| 'from' @@ ((?= ',' String) ',' @@)*"`
	Except   []*textSyntax `parser:"| 'except' @@ (',' @@)*"`
	Order    *lexer.Token  `parser:"| 'ordered' 'by' @Name"`
	KeepLast bool          `parser:"| 'keep' @'last'"`
	Priority *exprSyntax   `parser:"| 'priority' @@"`
	Flag     bool          `parser:"| @'symmetric'"`
}

type matrixSyntax struct {
	Name    lexer.Token     `parser:"'matrix' @Name"`
	Row     lexer.Token     `parser:"'[' @Name"`
	Column  lexer.Token     `parser:"',' @Name ']'"`
	Type    *typeSyntax     `parser:"':' @@"`
	Options []*optionSyntax `parser:"((?= 'symmetric' | 'default' | 'from' | 'except' | 'keep') @@)*"`
	Rows    *lexer.Token    `parser:"('rows' @Block)?"`
}

type nameSyntax struct {
	Name lexer.Token `parser:"@Name"`
}

type textSyntax struct {
	Text lexer.Token `parser:"@String"`
}

type letSyntax struct {
	Name       lexer.Token   `parser:"'let' @Name"`
	Parameters []*nameSyntax `parser:"('(' @@ (',' @@)* ')')?"`
	Body       *exprSyntax   `parser:"'=' @@"`
}

type assignSyntax struct {
	Item   lexer.Token `parser:"'assign' @Name"`
	Group  lexer.Token `parser:"'to' @Name"`
	Open   lexer.Token `parser:"@'{'"`
	First  *sideSyntax `parser:"@@ ','?"`
	Second *sideSyntax `parser:"@@ ','?"`
	Close  lexer.Token `parser:"@'}'"`
}

type sideSyntax struct {
	extent
	Owner lexer.Token  `parser:"@Name"`
	Name  lexer.Token  `parser:"'.' @Member ':'"`
	Sizes *sizesSyntax `parser:"@@"`
	Per   *exprSyntax  `parser:"((?! 'per' '.') 'per' @@)?"`
}

type sizesSyntax struct {
	extent
	Bound string      `parser:"  (?! 'any' '(') 'any' | ((?= 'at' ('most' | 'least')) 'at' @('most' | 'least'))?"`
	Size  *exprSyntax `parser:"  @@"`
}

type ruleSyntax struct {
	Verb    lexer.Token     `parser:"@('require' | 'forbid' | 'prefer' | 'avoid' | 'minimize' | 'maximize' | 'show')"`
	Name    lexer.Token     `parser:"@String"`
	Options []*optionSyntax `parser:"((?= 'weight' | 'priority') @@)*"`
	Clauses []*clauseSyntax `parser:"('for' @@ (',' @@)*)?"`
	Body    *exprSyntax     `parser:"':' @@"`
}

type clauseSyntax struct {
	extent
	First  lexer.Token  `parser:"@Name"`
	Second *lexer.Token `parser:"(',' @Name)?"`
	Set    *exprSyntax  `parser:"'in' @@"`
	If     *exprSyntax  `parser:"('if' @@)?"`
}

// An exprSyntax is a flat list of operands and operators; see precedence.go.
type exprSyntax struct {
	First *operandSyntax `parser:"@@"`
	Rest  []*infixSyntax `parser:"@@*"`
}

type infixSyntax struct {
	Operator []lexer.Token  `parser:"@('implies' | 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not' 'in' | '..' | '+' | '-' | '|' | '*' | '/' | '%' | '&' | '^')"`
	Operand  *operandSyntax `parser:"@@"`
}

type operandSyntax struct {
	extent
	Prefixes []string        `parser:"@('-' | 'not')*"`
	Primary  *primarySyntax  `parser:"@@"`
	Suffixes []*suffixSyntax `parser:"@@*"`
}

type primarySyntax struct {
	extent
	Name      *lexer.Token `parser:"  @Name"`
	Arguments *listSyntax  `parser:"  ('(' @@ ')')?"`
	Literal   *lexer.Token `parser:"| @(Number | String | 'true' | 'false')"`
	Inner     *exprSyntax  `parser:"| '(' @@ ')'"`
	Members   *listSyntax  `parser:"| '{' @@ '}'"`
	Condition *exprSyntax  `parser:"| 'if' @@"`
	Then      *exprSyntax  `parser:"  'then' @@"`
	Else      *exprSyntax  `parser:"  'else' @@"`
}

// A listSyntax is a generator, or any number of expressions with commas between them.
type listSyntax struct {
	First   *exprSyntax     `parser:"( @@"`
	Clauses []*clauseSyntax `parser:"  ('for' @@ (',' @@)* | (?= ',') ((?! ',' (')' | '}')) ','"`
	More    []*exprSyntax   `parser:"  @@)* ','?)? )?"`
}

type suffixSyntax struct {
	extent
	Field *lexer.Token  `parser:"  '.' @Member"`
	Keys  []*exprSyntax `parser:"| '[' @@ (',' @@)* ']'"`
}
