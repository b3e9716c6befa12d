package mip

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/run"
)

// leastPatience is how long a run of HiGHS that can prove nothing may go without a better
// answer. It gets as long as it took to find the last one, if that is more.
const leastPatience = 2 * time.Second

// doubt says, once, why there will be no proof.
func (s *session) doubt(reason string) {
	if s.NoProof != nil && !s.doubted {
		s.NoProof("mip can get no proof from HiGHS, and stops once it has stalled: " + reason + "; use smaller numbers or fewer decimals, or --backend=sat")
	}
	s.doubted = true
}

// untilStalled returns a context that ends once the request has stopped improving on a valid answer.
func (s *session) untilStalled(ctx context.Context, request *highs.Request) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	began, timer, improved := time.Now(), time.AfterFunc(leastPatience, cancel), request.Improved
	if s.best() == nil {
		timer.Stop()
	}
	request.Improved = func(values []int64) {
		before := s.best()
		if improved(values); s.best() != before {
			timer.Reset(max(leastPatience, time.Since(began)))
		}
	}
	return ctx, func() {
		timer.Stop()
		cancel()
	}
}

// tooWide names the rule or goal that has the widest variable, and says what is wrong with that.
func (s *session) tooWide(p program) (part, detail string) {
	widest, width := p.widest(), magnitude(p.Variables[p.widest()])
	part = "the model"
	if at := slices.IndexFunc(p.Rows, func(row linear.Row) bool {
		return slices.ContainsFunc(row.Terms, func(t linear.Term) bool { return t.Var == widest })
	}); at >= 0 {
		part = s.named(p.Rows[at].Origin)
	}
	limit := int64(maxNumeral)
	if width <= limit { // a carry, which is never written in digits
		limit = maxValue
	}
	return part, fmt.Sprintf("whole numbers up to %d, and HiGHS is exact only up to %d", width, limit)
}

// named returns the origin of a row as it stands in a sentence.
func (s *session) named(origin string) string {
	for _, rule := range s.job.Model.Rules {
		if rule.Name == origin && rule.Verb.Hard() {
			return fmt.Sprintf("rule %q", origin)
		} else if rule.Name == origin {
			return fmt.Sprintf("goal %q", origin)
		}
	}
	return fmt.Sprintf("%q", origin)
}

func (s *session) refusal(p program) error {
	part, detail := s.tooWide(p)
	return &run.TooLargeError{Backend: name, Part: part, Detail: "it needs " + detail}
}

// goals returns the origin of the rows that hold a level: the names of its goals.
func (s *session) goals(level int) string {
	var names []string
	for _, rule := range s.job.Model.Rules {
		if !rule.Verb.Hard() && rule.Level == level {
			names = append(names, rule.Name)
		}
	}
	return strings.Join(names, " + ")
}
