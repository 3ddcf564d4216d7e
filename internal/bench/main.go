//go:build linux

// Bench prints the table of docs/performance.md. "make bench" runs it.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

const editorRow = "Editor, from an edit to its score: "

func main() {
	data := flag.String("data", cmp.Or(os.Getenv("CROSSTALK_DATA"), "../shared/data"), "the `FOLDER` of test data")
	program := flag.String("program", "bin/crosstalk", "the `FILE` of the command to measure")
	release := flag.String("release", "HEAD", "the `COMMIT` of the last release")
	only := flag.String("only", "", "measure only the rows whose names hold this `TEXT`")
	flag.Parse()
	if err := run(*data, *program, *release, *only); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(data, program, release, only string) error {
	made, err := os.MkdirTemp("", "crosstalk-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(made)
	inputs, rows := maker{data: data, folder: made}, jobs()
	_, missing := os.Stat(data)
	if missing != nil {
		fmt.Fprintf(os.Stderr, "There is no test data in %s, so the inputs are synthetic. CONTRIBUTING.md lists the real data.\n", data)
		rows = syntheticJobs()
		inputs.synthesize()
	} else {
		inputs.derive()
	}
	if inputs.err != nil {
		return inputs.err
	}
	b := bench{program: program, release: release, folders: strings.NewReplacer("$D", data, "$M", made), times: map[string]time.Duration{}}
	printRow("Work", "Result", "Time", "Memory", "Peer", "Its time", "Its memory", "Times faster")
	fmt.Println("|---|---|--:|--:|---|--:|--:|--:|")
	for _, j := range append(rows, extremeJobs()...) {
		if strings.Contains(j.name, only) {
			inputs.repeat(b.fields(rows[0].args), j.copies)
			if err := cmp.Or(inputs.err, b.rows(j)); err != nil {
				return fmt.Errorf("%s: %w", j.name, err)
			}
		}
	}
	if strings.Contains(editorRow, only) && missing == nil {
		return editorRows(data)
	}
	return nil
}

func printRow(cells ...string) {
	const columns = 8
	fmt.Println("| " + strings.Join(append(cells, make([]string, columns-len(cells))...), " | ") + " |")
}

type bench struct {
	// release is the commit of the last release.
	program, release string
	folders          *strings.Replacer
	times            map[string]time.Duration
}

// usage is what a process took and printed.
type usage struct {
	wall      time.Duration
	megabytes int64
	output    []byte
}

// fields cuts a command at its spaces, and fills in the folders.
func (b *bench) fields(command string) []string {
	fields := strings.Fields(command)
	for i := range fields {
		fields[i] = b.folders.Replace(fields[i])
	}
	return fields
}

// measure returns the median of as many runs as fit four seconds, or of one.
func measure(command []string) (usage, error) {
	var runs []usage
	for began := time.Now(); time.Since(began) < 4*time.Second; {
		cmd, start := exec.Command(command[0], command[1:]...), time.Now()
		output, err := cmd.Output()
		if err != nil {
			return usage{}, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
		}
		runs = append(runs, usage{time.Since(start), cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10, output})
	}
	slices.SortFunc(runs, func(x, y usage) int { return int(x.wall - y.wall) })
	return runs[len(runs)/2], nil
}

// rows prints a row for each peer of a job.
func (b *bench) rows(j job) error {
	command := append([]string{b.program, "score", "--json"}, b.fields(j.args)...)
	if j.capGB > 0 {
		command = append([]string{"prlimit", fmt.Sprint("--as=", j.capGB<<30)}, command...)
	}
	ours, err := measure(command)
	if err != nil {
		return err
	}
	result, err := describe(ours.output)
	if err != nil {
		return err
	}
	b.times[j.name] = ours.wall
	if tenth := b.times[j.scaledFrom]; tenth > 0 {
		result += fmt.Sprintf("; %.1f times the time", ours.wall.Seconds()/tenth.Seconds())
	}
	cells := []string{j.name, result, seconds(ours.wall), fmt.Sprint(ours.megabytes, " MB")}
	if len(j.peers) == 0 {
		printRow(cells...)
	}
	for _, p := range j.peers {
		theirs, memory := usage{wall: p.recorded}, ""
		if p.command != "" {
			theirs, err = b.measurePeer(b.fields(p.command))
			memory = fmt.Sprint(theirs.megabytes, " MB")
		}
		if err != nil {
			return err
		}
		printRow(append(cells, p.name, seconds(theirs.wall), memory, ratio(theirs.wall.Seconds()/ours.wall.Seconds()))...)
		cells = make([]string, len(cells))
	}
	return nil
}

func (b *bench) measurePeer(command []string) (usage, error) {
	if err := build(command[0], b.release); err != nil {
		return usage{}, err
	}
	return measure(command)
}

func ratio(x float64) string {
	if x < 10 {
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}

func seconds(d time.Duration) string {
	if d >= 10*time.Second {
		return fmt.Sprintf("%.0f s", d.Seconds())
	}
	return fmt.Sprintf("%.2g s", d.Seconds())
}

// describe sums up the command's JSON.
func describe(output []byte) (string, error) {
	var report struct {
		Systems []struct {
			Cost       float64
			LowerBound float64                `json:"lower_bound"`
			Inexact    int                    `json:"inexact_groups"`
			ByOverlap  []struct{ Groups int } `json:"by_overlap"`
		}
	}
	if err := json.Unmarshal(output, &report); err != nil || len(report.Systems) != 1 {
		return "", errors.Join(errors.New("the command's JSON has no result"), err)
	}
	s, groups := report.Systems[0], 0
	if s.Inexact == 0 {
		return fmt.Sprintf("cost %.0f, exact", s.Cost), nil
	}
	for _, row := range s.ByOverlap {
		groups += row.Groups
	}
	return fmt.Sprintf("cost %.0f, %.2f%% above its bound; %d of %d groups exact", s.Cost, 100*(s.Cost/s.LowerBound-1), groups-s.Inexact, groups), nil
}

// editorRows runs the editor's own benchmark.
func editorRows(data string) error {
	cmd := exec.Command("go", "test", "./view", "-run", "^$", "-bench", "EditToScore", "-benchtime", "300x")
	cmd.Env = append(os.Environ(), "CROSSTALK_DATA="+data)
	output, err := cmd.CombinedOutput()
	rows := regexp.MustCompile(`EditToScore/(\w+).* (\S+) ms-median\s+(\S+) ms-p95`).FindAllStringSubmatch(string(output), -1)
	if err != nil || rows == nil {
		return fmt.Errorf("the editor's benchmark gave no figures:\n%s", output)
	}
	for _, row := range rows {
		printRow(editorRow+row[1], "95% of 300 edits within "+row[3]+" ms", row[2]+" ms")
	}
	return nil
}
