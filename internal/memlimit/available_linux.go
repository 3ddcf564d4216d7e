package memlimit

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// available returns the least of the machine's memory, the control group's limit and
// the limits of ulimit, and how much of it Go's heap can have.
func available() (limit, heap uint64) {
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) != nil {
		return 0, 0
	}
	limit = (uint64(machine.Totalram) + uint64(machine.Totalswap)) * uint64(machine.Unit) //nolint:unconvert // They have 32 bits on some processors.
	heap = limit
	lower := func(own, taken uint64) {
		if own > taken && own-taken < heap {
			limit, heap = own, own-taken
		}
	}
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, group, _ := strings.Cut(strings.TrimSpace(string(groups)), "0::")
	lower(numberIn("/sys/fs/cgroup"+group+"/memory.max"), 0)
	lower(numberIn("/sys/fs/cgroup/memory/memory.limit_in_bytes"), 0)
	var r syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &r) == nil {
		lower(r.Cur, 0)
	}
	if syscall.Getrlimit(syscall.RLIMIT_AS, &r) == nil { // Go reserves many addresses that it does not use
		lower(r.Cur, numberIn("/proc/self/statm")*uint64(os.Getpagesize())-inUse())
	}
	return limit, heap
}

// numberIn returns the number that a file starts with, or zero.
func numberIn(path string) (n uint64) {
	text, _ := os.ReadFile(path)
	_, _ = fmt.Sscan(string(text), &n)
	return n
}
