package normalize

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
)

// GLM is a file of NIST's global mapping rules.
type GLM struct {
	name          string
	rules         []rule
	caseSensitive bool
	// dropUnmatched leaves out the text that no rule matches.
	dropUnmatched bool
}

// rule is "from => to / before __ after".
type rule struct {
	from, to, before, after string
	// applies, unless nil, must match the input's format or its side.
	applies *regexp.Regexp
}

// maxGLM limits a rule file, in bytes.
const maxGLM = 64 << 20

var (
	conditionPattern = regexp.MustCompile(`^\S+\s+INPUT_DEPENDENT_APPLICATION\s*=\s*"([^"]*)"`)
	quotedPattern    = regexp.MustCompile(`['"]([^'"]*)['"]`)
)

// ReadGLM reads rules in UTF-8 or Latin-1. The name is for messages.
func ReadGLM(r io.Reader, name string) (*GLM, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxGLM+1))
	if err != nil || len(data) > maxGLM {
		return nil, fmt.Errorf("%s: cannot be read, or is larger than the limit of %d MiB; check that it is a GLM file", name, maxGLM>>20)
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	if !utf8.Valid(data) {
		runes := make([]rune, len(data))
		for i, b := range data {
			runes[i] = rune(b)
		}
		text = string(runes)
	}
	g, comment := &GLM{name: name}, ";;"
	var applies *regexp.Regexp
	for n, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		// The file's first token is its mark for comments.
		if fields := strings.Fields(line); n == 0 && len(fields) > 0 && fields[0] != "*" && !strings.Contains(line, "=>") {
			comment = fields[0]
		}
		if m := conditionPattern.FindStringSubmatch(line); m != nil {
			applies, err = regexp.Compile("(?i)" + m[1])
		} else {
			line, _, _ = strings.Cut(line, comment)
			err = g.readLine(strings.TrimSpace(line), applies)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w; a rule is written as: from => to / [before] __ [after]", name, n+1, err)
		}
	}
	if len(g.rules) == 0 && !strings.Contains(text, "*") {
		return nil, fmt.Errorf("%s: holds no rules; check that it is a GLM file", name)
	}
	return g, nil
}

// Name returns the name that the rules were read under.
func (g *GLM) Name() string { return g.name }

func (g *GLM) readLine(line string, applies *regexp.Regexp) error {
	from, rest, isRule := strings.Cut(line, "=>")
	switch {
	case line == "":
		return nil
	case !isRule && line[0] == '*':
		g.readHeader(strings.ToUpper(line))
		return nil
	case !isRule:
		return fmt.Errorf("%.40q has no =>", line)
	}
	r := rule{from: unbracket(from), to: unbracket(rest), applies: applies}
	if head, after, ok := strings.Cut(rest, "__"); ok {
		head = strings.TrimSpace(head)
		slash := lastSlash(head)
		if slash < 0 {
			return fmt.Errorf("%.40q has a context without a slash", line)
		}
		r.to, r.before, r.after = unbracket(head[:slash]), unbracket(head[slash+1:]), unbracket(strings.TrimLeft(after, "_"))
	}
	if r.from == "" {
		return fmt.Errorf("%.40q has nothing to replace", line)
	}
	g.rules = append(g.rules, r)
	return nil
}

func (g *GLM) readHeader(line string) {
	m := quotedPattern.FindStringSubmatch(line)
	if m == nil {
		return
	}
	yes := m[1] == "T" || m[1] == "YES" || m[1] == "TRUE"
	switch keyword := strings.Replace(line, m[0], "", 1); {
	case strings.Contains(keyword, "COPY_NO_HIT"):
		g.dropUnmatched = !yes
	case strings.Contains(keyword, "CASE_SENSITIVE"):
		g.caseSensitive = yes
	}
}

// lastSlash finds the slash before a left context, which may hold one itself.
func lastSlash(text string) int {
	if open := strings.LastIndexByte(text, '['); open >= 0 && strings.HasSuffix(strings.TrimSpace(text[:open]), "/") {
		text = text[:open]
	}
	return strings.LastIndexByte(text, '/')
}

// unbracket trims a string, and takes off the brackets or quotes that let it
// begin or end with a space.
func unbracket(text string) string {
	text = strings.TrimSpace(text)
	if n := len(text); n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '\'' && text[n-1] == '\'') {
		text = text[1 : n-1]
	}
	return Compose(text)
}
