// Package measure finishes expressions from the bottom up, once the data is
// known. It works out what each can be (blank or not, its range and its
// denominator), folds constants, writes the roundings that the language
// prescribes, and notes what may overflow. It also estimates the work that
// loops imply.
package measure
