// Package child runs other programs so that none outlives its use.
//
// A child is killed, with whatever it has started, when it is closed. Should
// this program be killed or crash first, a watchdog does the same and removes
// the child's temporary folder. The watchdog is a second copy of the running
// executable that waits for a pipe to close, which the system does however a
// program ends.
//
// A child does not get the terminal's Ctrl-C. Its caller decides when it ends,
// and so never mistakes an interruption for a failure.
package child
