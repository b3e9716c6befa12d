// Package saved holds what the page of "asgc serve" remembers: the plan, its
// pins, the settings, an unsaved edit of the model, and the steps to undo.
//
// All of it goes by ids and names, never by row, so that it outlasts changes to
// the model and its tables. No value is changed once it is part of a State.
package saved
