package heap

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func percent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestCollectionIsUsualAfterTheFirst(t *testing.T) {
	if deferCollection(); percent() != firstPercent {
		t.Fatalf("got %d%% before any collection, want %d%%", percent(), firstPercent)
	}
	for deadline := time.Now().Add(time.Minute); percent() != usualPercent; time.Sleep(time.Millisecond) {
		if runtime.GC(); time.Now().After(deadline) {
			t.Fatalf("got %d%% after a collection, want %d%%", percent(), usualPercent)
		}
	}
}

func TestALargeHeapIsCollectedSooner(t *testing.T) {
	deferCollection()
	table := make([]byte, largeHeap)
	for deadline := time.Now().Add(time.Minute); percent() != largePercent; time.Sleep(time.Millisecond) {
		if runtime.GC(); time.Now().After(deadline) {
			t.Fatalf("got %d%% with %d live bytes, want %d%%", percent(), len(table), largePercent)
		}
	}
	runtime.KeepAlive(table)
}
