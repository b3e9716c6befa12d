// Package calendar writes a solution as an iCalendar file (RFC 5545).
//
// A model has no time zones, so every time is "floating": a calendar shows it as it is, wherever its owner is.
package calendar
