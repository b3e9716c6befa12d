package child

import (
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A family is a child and its descendants: a job object, whose processes
// Windows kills when this program's handle to it closes.
type family struct{ job windows.Handle }

// apart returns the attributes of a process that the console does not signal.
func apart() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

func startFamily(command *exec.Cmd, _ *watchdog) (family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return family{}, err
	}
	f := family{job: job}
	if err := f.start(command); err != nil {
		f.kill()
		return family{}, err
	}
	return f, nil
}

func (f family) start(command *exec.Cmd) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err := windows.SetInformationJobObject(f.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	command.SysProcAttr = apart()
	if err := command.Start(); err != nil {
		return err
	}
	if err := f.adopt(command.Process.Pid); err != nil {
		_ = command.Process.Kill()
		_ = command.Wait()
		return err
	}
	return nil
}

func (f family) adopt(pid int) error {
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(pid))
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(process) }()
	return windows.AssignProcessToJobObject(f.job, process)
}

func (f family) stop() { _ = windows.TerminateJobObject(f.job, 1) }

func (f family) kill() { _ = windows.CloseHandle(f.job) }

// cleanUpAfter is the watchdog's life. The job object does the killing.
func cleanUpAfter(wait, remove func()) {
	wait()
	remove()
}
