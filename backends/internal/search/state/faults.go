package state

import "asgc/backends/internal/model/lift"

// A Fault is a place where a rule is broken, or where a goal costs more than it might.
type Fault struct {
	lift.Site       // the set concerned, unless Node is
	Member    int32 // of that set, or -1 for any
	Account   int32
	Node      int32 // the graph node that has the cost, or -1
}

// Breaches appends the places where rules are broken. It may take time in
// proportion to the assignment.
func (s *State) Breaches(faults []Fault) []Fault {
	for _, account := range s.broken {
		if fault, ok := s.BreachOf(account); ok {
			faults = s.pinpoint(fault, faults)
		}
	}
	return s.kernelFaults(faults, func(account int32) bool { return s.Model.IsRule(int(account)) && s.Amounts[account] > 0 })
}

// BreachOf returns the place of a hard account, unless it stands for many.
func (s *State) BreachOf(account int32) (Fault, bool) {
	a := &s.Model.Accounts[account]
	return Fault{Site: a.Site, Member: -1, Account: account, Node: a.Node}, a.Node >= 0 || a.Site.Role >= 0
}

// Costly appends the places where the goals and guides that have weight cost more
// than they might. It takes time in proportion to the model.
func (s *State) Costly(faults []Fault) []Fault {
	for _, node := range s.graph.goals {
		if s.Excess(node) > 0 {
			faults = append(faults, Fault{Site: lift.Site{Role: -1}, Member: -1, Account: s.graph.nodes[node].account, Node: node})
		}
	}
	s.Work += int64(len(s.graph.goals) / 2)
	isGoal := func(account int32) bool { return int(account) < s.Model.Levels() && s.Weights[account] > 0 }
	for assign, terms := range s.linear {
		for i := range terms {
			if isGoal(int32(terms[i].level)) {
				faults = s.linearFaults(assign, &terms[i], faults)
			}
		}
	}
	return s.kernelFaults(faults, isGoal)
}

// kernelFaults appends the faults of the kernels that add straight to a wanted account.
func (s *State) kernelFaults(faults []Fault, wanted func(account int32) bool) []Fault {
	for _, k := range s.direct.pairs {
		if wanted(int32(k.Sinks[0])) {
			faults = s.pairFaults(k, faults)
		}
	}
	for _, k := range s.products {
		if wanted(k.Account) {
			faults = s.productFaults(k, faults)
		}
	}
	for _, k := range s.meetings {
		if wanted(k.Account) {
			faults = s.meetingFaults(k, faults)
		}
	}
	for _, k := range s.tallies {
		if wanted(k.Account) {
			faults = s.tallyFaults(k, faults)
		}
	}
	return faults
}

// BreachCount returns about how many bindings of rules are broken.
func (s *State) BreachCount() int64 {
	count := int64(len(s.broken))
	for _, account := range s.pooled {
		count += max(0, int64(float64(s.Amounts[account])/s.Model.Accounts[account].Unit)-1)
	}
	return count
}
