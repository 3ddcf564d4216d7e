package standard

import (
	"strings"
	"sync"
)

// shortForms gives the long forms of whole words.
const shortForms = `won't=will not, can't=can not, let's=let us, ain't=aint, y'all=you all, ma'am=madam,
	i'ma=i am going to, imma=i am going to, wanna=want to, gotta=got to, gonna=going to,
	woulda=would have, coulda=could have, shoulda=should have`

// titles are expanded wherever they stand, so "5 ft. 3 st" has a saint. A space follows each.
const titles = `mr=mister, mrs=missus, st=saint, dr=doctor, prof=professor, capt=captain, gov=governor, ald=alderman,
	gen=general, sen=senator, rep=representative, pres=president, rev=reverend, hon=honorable, asst=assistant,
	assoc=associate, lt=lieutenant, col=colonel, jr=junior, sr=senior, esq=esquire`

// longForm is what a word becomes if rest, such as the "'t" of "can't", follows it.
type longForm struct{ rest, long string }

var (
	whisperWords = sync.OnceValue(func() map[string]longForm { return longForms(shortForms) })
	chimeWords   = sync.OnceValue(func() map[string]longForm {
		return longForms(shortForms + ", goin=going, okay=ok, setup=set up, everyday=every day")
	})
)

func longForms(list string) map[string]longForm {
	forms := map[string]longForm{}
	add := func(list, ending string) {
		for entry := range strings.SplitSeq(list, ",") {
			short, long, _ := strings.Cut(strings.TrimSpace(entry), "=")
			word, _, _ := strings.Cut(short, "'")
			forms[word] = longForm{short[len(word):], long + ending}
		}
	}
	add(list, "")
	add(titles, " ")
	return forms
}

// ending is a contraction that is expanded if then follows it.
type ending struct{ short, then, long string }

// The passes over endings, in their order. Every other 's is "is", also a possessive one.
var endings = [...][]ending{
	{{"'d", " been", " had"}, {"'d", " gone", " had"}, {"'d", " done", " had"}, {"'s", " been", " has"}, {"'s", " gone", " has"}, {"'s", " got", " has"}},
	{{"n't", "", " not"}},
	{{"'re", "", " are"}, {"'s", "", " is"}, {"'d", "", " would"}, {"'ll", "", " will"}, {"'t", "", " not"}, {"'ve", "", " have"}, {"'m", "", " am"}},
}

// attachApostrophes deletes the space before an apostrophe, also one that opens a quotation.
func (t *text) attachApostrophes() {
	t.scan("'", func(at int) int {
		if start := len(strings.TrimRightFunc(t.s[:at], isSpace)); start < at {
			t.replace(start, at, "")
		}
		return 0
	})
}

// expand writes out contractions and titles.
func (t *text) expand(words map[string]longForm) {
	for start, end := range t.runs(wordChar) {
		if form, ok := words[t.s[start:end]]; ok && start >= t.copied && t.has(end, form.rest) {
			t.replace(start, end+len(form.rest), form.long)
		}
	}
	t.commit()
	for _, pass := range endings {
		t.scan("'", func(at int) int {
			for _, e := range pass {
				start := at - strings.IndexByte(e.short, '\'')
				if end := start + len(e.short); start >= t.copied && strings.HasPrefix(t.s[start:], e.short) && t.has(end, e.then) {
					t.replace(start, end, e.long)
				}
			}
			return 0
		})
	}
}
