package main

import (
	"github.com/spf13/cobra"

	"github.com/crosstalk-asr/crosstalk/internal/project"
)

// glmFlag names a file of global mapping rules.
type glmFlag struct {
	path  string
	rules *project.Rules
}

// apply puts the rules, if there are any, into the settings. It reads the file
// only once, since the file may be a pipe.
func (f *glmFlag) apply(cmd *cobra.Command, s *project.Settings) (err error) {
	if f.path == "" {
		return nil
	}
	if f.rules == nil {
		f.rules, err = readWith(cmd.Context(), newInputs(cmd), f.path, project.ReadRules)
	}
	s.GLM = f.rules
	return err
}
