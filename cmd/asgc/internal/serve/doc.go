// Package serve is the web server of "asgc serve". It lets in only its own
// user's page, turns that page's requests into calls of package workspace, and
// holds the page's files, which need no build step.
package serve
