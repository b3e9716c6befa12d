// Package linear holds a model as an integer linear program: the one form that
// the MIP and SAT back ends and the exporters share. It knows nothing of the
// modelling language; package ground makes a Problem from a model.
package linear
