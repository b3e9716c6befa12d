// Package workspace is what the page of "asgc serve" works on: one model, its
// tables, and a plan that is edited by hand or by a solver. It knows no HTTP.
//
// Every change makes a new scene, which never changes afterwards, so that the
// page can be drawn and moves priced while the next change is under way. Package
// backends does all scoring, pricing and solving.
package workspace
