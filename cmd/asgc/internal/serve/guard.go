package serve

import (
	"crypto/subtle"
	"io/fs"
	"net"
	"net/http"
	"strings"
)

// policy lets the page load its own files and talk to its own server, and nothing
// else. With trusted types required and none allowed, no text can become markup.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

var safetyHeaders = map[string]string{
	"Content-Security-Policy":      policy,
	"Cross-Origin-Opener-Policy":   "same-origin",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "same-origin", // the address holds the token
	"X-Content-Type-Options":       "nosniff",
	"Cache-Control":                "no-store",
}

// guarded passes on only the requests of the server's own page, without the
// token that opens their path. The token is no cookie, since a browser would send
// that to every other port of this machine too.
func (s *Server) guarded(next http.Handler) http.Handler {
	inner := http.StripPrefix("/"+s.token, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range safetyHeaders {
			w.Header().Set(name, value)
		}
		token, rest, slash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		origins := r.Header.Values("Origin")
		switch {
		case !s.isOwnHost(r.Host): // another site's name may have been pointed at this machine
			http.Error(w, "This is not the address that asgc serve printed.", http.StatusForbidden)
		case len(origins) > 1 || len(origins) == 1 && origins[0] != "http://"+r.Host:
			http.Error(w, "Only the page of asgc serve may ask this.", http.StatusForbidden)
		case r.Method == http.MethodGet && s.redeem(token), !slash && equal(token, s.token):
			http.Redirect(w, r, "/"+s.token+"/", http.StatusSeeOther)
		case !equal(token, s.token):
			http.Error(w, "Open the whole address that asgc serve printed. It is a new one after each start.", http.StatusForbidden)
		case rest != "" && (!fs.ValidPath(rest) || strings.Contains(rest, `\`)):
			http.Error(w, "The page has no such file.", http.StatusForbidden)
		default:
			inner.ServeHTTP(w, r)
		}
	})
}

func (s *Server) isOwnHost(host string) bool {
	name, port, err := net.SplitHostPort(host)
	if err != nil { // a browser leaves out the usual port
		name, port = host, "80"
	}
	return (name == loopback || name == "localhost") && port == s.port
}

// redeem reports whether a text is the ticket, and if so uses it up.
func (s *Server) redeem(text string) bool {
	ticket := s.ticket.Load()
	return ticket != nil && equal(text, *ticket) && s.ticket.CompareAndSwap(ticket, nil)
}

// equal compares two secrets in a time that does not tell where they differ.
func equal(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }
