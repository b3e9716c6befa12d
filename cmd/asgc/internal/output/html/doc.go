// Package html writes a solution or a comparison as one HTML file that needs
// no network.
//
// The page is complete without its script, which only searches and folds long
// lists. Users' text reaches it through html/template alone, and its content
// security policy lets nothing load and no other script run.
package html
