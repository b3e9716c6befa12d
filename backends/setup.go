package backends

import (
	"context"
	"io"

	"asgc/backends/internal/exact/mip/highs"
)

// InstallHiGHS installs the npm package of HiGHS into the user's cache folder,
// unless it is there already, and returns that folder. What npm prints goes to
// log. The mip back end uses the package if it finds no native HiGHS.
func InstallHiGHS(ctx context.Context, log io.Writer) (string, error) {
	folder, err := highs.Setup(ctx, log)
	return folder, classify(err)
}
