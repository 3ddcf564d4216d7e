package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crosstalk-asr/crosstalk/core/cost"
	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/lookup"
	"github.com/crosstalk-asr/crosstalk/core/normalize"
	"github.com/crosstalk-asr/crosstalk/core/score"
	"github.com/crosstalk-asr/crosstalk/internal/version"
)

// addHelp gives the program what helps a newcomer: the demo, a first example,
// its version, and completion of the flags of the commands that it has by now.
func addHelp(root *cobra.Command) {
	root.AddCommand(demoCommand())
	root.Example = `  crosstalk score demo.ref.rttm demo.hyp.ctm --align
  crosstalk compare demo.ref.rttm demo.hyp.ctm demo.sure.ctm --html report.html`
	root.SetUsageTemplate(strings.NewReplacer("Examples:", `Examples, after "crosstalk demo try && cd try":`,
		".FlagUsages ", ".FlagUsagesWrapped 100 ").Replace(root.UsageTemplate()))
	root.Version = version.String()
	root.SetVersionTemplate("crosstalk {{.Version}}\n")
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			_ = cmd.RegisterFlagCompletionFunc(flag.Name, completion(cmd.Name(), flag)) // fails only for an unknown flag
		})
	}
}

// completion goes by the name that a flag's help gives to its value.
func completion(command string, flag *pflag.Flag) cobra.CompletionFunc {
	switch value, _ := pflag.UnquoteUsage(flag); value {
	case "FILE", "AUDIO":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	case "FOLDER":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	}
	return func(_ *cobra.Command, _ []string, typed string) (matches []string, _ cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndexAny(typed, ",+")+1] // as in --cost nist,time
		for _, choice := range choices(command, flag.Name) {
			if strings.HasPrefix(earlier+choice, typed) {
				matches = append(matches, earlier+choice)
			}
		}
		return matches, cobra.ShellCompDirectiveNoFileComp
	}
}

// choices returns the values of a flag that has few.
func choices(command, flag string) (values []string) {
	switch flag {
	case "metric":
		for _, metric := range score.Metrics() {
			values = append(values, string(metric))
		}
	case "cost":
		return cost.Names()
	case "time-distance":
		return cost.Distances()
	case "unit":
		return normalize.Units()
	case "normalize":
		return normalize.Levels()
	case "ref-format", "hyp-format", "input-format", "from":
		return format.Readable()
	case "format", "to":
		return format.Writable()
	case "ties":
		return []string{string(score.ScliteTies), string(score.NearestTies)}
	case "vote":
		return votes
	case "region":
		return []string{"all", "reference"}
	case "tier":
		return []string{"words", "phones", "utterances"}
	case "encoding":
		return []string{"big5", "euc-jp", "euc-kr", "gb18030", "shift_jis", "windows-1250", "windows-1251", "windows-1252"}
	case "method":
		if command == "lookup" {
			return lookup.Methods()
		}
		return []string{"gmm", "energy", "words"}
	}
	return values
}
