package export

import (
	"context"
	"errors"
	"fmt"

	"asgc/backends/internal/exact/sat/cnf"
	"asgc/backends/internal/run"
)

func (e *exporter) writeClauses(ctx context.Context) error {
	objective, err := e.objective()
	if err != nil {
		return err
	}
	encoding, err := cnf.Encode(ctx, e.problem)
	if tooLarge, ok := errors.AsType[*cnf.SizeError](err); ok {
		return &run.TooLargeError{Backend: e.backend(), Part: fmt.Sprintf("%q", tooLarge.Origin), Detail: err.Error()}
	} else if err != nil {
		return err
	}
	sum := encoding.Sum(objective)
	switch len(e.model.Levels) {
	case 0:
	case 1:
		e.note("The weight of the broken soft clauses %+d is %s.", sum.Low(), e.cost(0, "the model's objective"))
	default:
		e.note("The weight of the broken soft clauses %+d is that sum.", sum.Low())
	}
	e.writeNotes()
	for l, meaning := range encoding.Meanings() {
		e.comment(fmt.Sprint(l, " ", meaning))
	}
	if e.format == CNF {
		return encoding.Formula.WriteDIMACS(e.out)
	}
	e.writeWeighted(&encoding.Formula, sum.Charges())
	return nil
}

// writeWeighted writes WCNF with a header, in which a hard clause weighs more
// than all soft ones together.
func (e *exporter) writeWeighted(hard *cnf.Formula, soft []cnf.Charge) {
	top := uint64(1)
	for _, charge := range soft {
		top += uint64(charge.Amount)
	}
	fmt.Fprintf(e.out, "p wcnf %d %d %d\n", hard.Size().Vars, hard.Size().Clauses+len(soft), top)
	prefix := fmt.Sprint(top, " ")
	for clause := range hard.Clauses() {
		e.out.Write(cnf.AppendClause(append(e.out.AvailableBuffer(), prefix...), clause))
	}
	for _, charge := range soft {
		fmt.Fprintf(e.out, "%d %d 0\n", charge.Amount, -charge.Lit)
	}
}
