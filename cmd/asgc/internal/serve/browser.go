package serve

import (
	"os"
	"os/exec"
	"runtime"
)

// OpenBrowser asks the system to show an address, with the program named by
// BROWSER if that is set. It calls failed, perhaps much later, if that does not work.
func OpenBrowser(url string, failed func(error)) {
	command := exec.Command("xdg-open", url)
	switch program := os.Getenv("BROWSER"); {
	case program != "" && isProgram(program):
		command = exec.Command(program, url)
	case runtime.GOOS == "darwin":
		command = exec.Command("open", url)
	case runtime.GOOS == "windows":
		command = exec.Command("rundll32", "url.dll,FileProtocolHandler", url)
	}
	detach(command)
	go func() {
		if err := command.Run(); err != nil {
			failed(err)
		}
	}()
}

func isProgram(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil
}
