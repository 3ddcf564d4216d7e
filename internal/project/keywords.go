package project

import (
	"io"

	"github.com/crosstalk-asr/crosstalk/core/format"
	"github.com/crosstalk-asr/crosstalk/core/keyword"
	"github.com/crosstalk-asr/crosstalk/core/score"
)

// Keywords is a list of keywords, kept whole so that a project needs no other file.
type Keywords struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// ReadKeywords reads and checks a list.
func ReadKeywords(r io.Reader, name string) (*Keywords, error) {
	text, _, err := format.ReadText(r, name, format.Options{})
	if err == nil {
		_, err = keyword.Parse(text, name)
	}
	return &Keywords{name, text}, err
}

// Matcher returns what finds the keywords under these settings, or nil if there are none.
func (s *Settings) Matcher() (*keyword.Matcher, error) {
	if s.Keywords == nil {
		return nil, nil
	}
	list, err := keyword.Parse(s.Keywords.Text, s.Keywords.Name)
	if err != nil {
		return nil, err
	}
	opt := score.Options{CaseSensitive: s.CaseSensitive}
	opt.Text, err = s.normalizer()
	if err != nil {
		return nil, err
	}
	return keyword.NewMatcher(list, opt), nil
}
