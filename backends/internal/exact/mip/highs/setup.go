package highs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"asgc/backends/internal/exact/child"
)

const (
	packageVersion   = "1.15.4"
	packageIntegrity = "sha512-vsC03XHDqWAVrEFUt22h8e4CDDMb+LAFa0bycjPUq2kadRigK5pNLVIlwspKvMxxVtrr4NAucZHP/CAgigxiDQ=="
	nodeWanted       = "Node.js 18 or later"

	dependencies = `{"dependencies": {"highs": "` + packageVersion + `"}}`

	// lockFile makes npm check the download. It names no registry, so the user's own applies.
	lockFile = `{"lockfileVersion": 3, "requires": true, "packages": {"": ` + dependencies + `,
  "node_modules/highs": {"version": "` + packageVersion + `", "integrity": "` + packageIntegrity + `"}}}`
)

func installFolder() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	return filepath.Abs(filepath.Join(cache, "asgc", "highs-"+packageVersion))
}

func moduleIn(folder string) string { return filepath.Join(folder, "node_modules", "highs") }

// installed reports whether the folder holds the pinned version of the package.
func installed(folder string) bool {
	for _, name := range []string{"highs.js", "highs.wasm"} {
		if _, err := os.Stat(filepath.Join(moduleIn(folder), "build", name)); err != nil {
			return false
		}
	}
	var manifest struct{ Version string }
	text, err := os.ReadFile(filepath.Join(moduleIn(folder), "package.json"))
	return err == nil && json.Unmarshal(text, &manifest) == nil && manifest.Version == packageVersion
}

// Setup installs the npm package of HiGHS in the user's cache folder, unless a
// working copy is there, and returns where it is. npm's output goes to log.
func Setup(ctx context.Context, log io.Writer) (folder string, err error) {
	if folder, err = installFolder(); err != nil {
		return "", fmt.Errorf("there is no cache folder to install HiGHS in: %w", err)
	}
	node, err := locate("node")
	if err != nil {
		return "", needsNode("node")
	}
	works := func() error { return Solver{program: node, module: moduleIn(folder)}.probe(ctx) }
	present := installed(folder)
	if present && works() == nil {
		return folder, nil
	}
	if err = download(ctx, folder, present, log); err == nil {
		err = works()
	}
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("cannot install HiGHS in %s: %w", folder, err)
	}
	return folder, nil
}

// download fills a folder beside the final one and then renames it, so that no
// other run sees half a package. Unless the present copy is known to be broken,
// one that another run has installed meanwhile is kept.
func download(ctx context.Context, folder string, broken bool, log io.Writer) error {
	npm, err := locate("npm")
	if err != nil {
		return needsNode("npm")
	}
	if err := os.MkdirAll(filepath.Dir(folder), 0o750); err != nil {
		return err
	}
	process, err := child.Start(child.Command{
		Name: "npm", Path: npm, Args: []string{"ci", "--ignore-scripts", "--no-audit", "--no-fund", "--no-update-notifier"},
		Parent: filepath.Dir(folder),
		Prepare: func(staging string) error {
			return errors.Join(
				os.WriteFile(filepath.Join(staging, "package.json"), []byte(dependencies), 0o600),
				os.WriteFile(filepath.Join(staging, "package-lock.json"), []byte(lockFile), 0o600),
			)
		},
	})
	if err != nil {
		return err
	}
	defer process.Close()
	defer process.Bind(ctx)()
	_ = process.Input.Close()
	_, _ = io.Copy(log, process.Output)
	if process.Wait() != 0 || !installed(process.Folder) {
		return process.Failure("")
	}
	if broken || !installed(folder) {
		if err := os.RemoveAll(folder); err != nil {
			return err
		}
	}
	if err := os.Rename(process.Folder, folder); err != nil && !installed(folder) {
		return err
	}
	return nil
}
