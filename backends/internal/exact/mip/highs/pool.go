package highs

import "sync"

// KeepWarm lets Node processes serve one solve after another until release is
// called; otherwise each solve pays half a second to start its own. Calls may
// nest and overlap. The last release ends the processes that are idle.
func KeepWarm() (release func()) {
	idle.mutex.Lock()
	defer idle.mutex.Unlock()
	idle.holders++
	return sync.OnceFunc(idle.release)
}

// A pool holds the workers that are between solves.
type pool struct {
	mutex   sync.Mutex
	holders int
	workers map[Solver][]*worker
}

var idle = pool{workers: map[Solver][]*worker{}}

func (p *pool) release() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.holders--; p.holders > 0 {
		return
	}
	for _, workers := range p.workers {
		for _, w := range workers {
			w.process.Close()
		}
	}
	clear(p.workers)
}

// take removes an idle worker from the pool, or returns nil.
func (p *pool) take(s Solver) *worker {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	workers := p.workers[s]
	if len(workers) == 0 {
		return nil
	}
	p.workers[s] = workers[:len(workers)-1]
	return workers[len(workers)-1]
}

// keep adds a worker to the pool, and reports false if nobody wants it kept.
func (p *pool) keep(s Solver, w *worker) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.holders > 0 {
		p.workers[s] = append(p.workers[s], w)
	}
	return p.holders > 0
}
