// Package phonology describes the phones of English by privative features, as
// Pallett, Fisher and Fiscus (ICASSP 1990) do: a phone has a feature or lacks
// it, and the distance between two is the number of features to change.
package phonology

import (
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/crosstalk-asr/crosstalk/internal/sorting"
)

// The paper lists no features. These are the usual ones of manner, place,
// voice, height and backness. The glides r, w and y are neither consonants nor
// vowels; fronting and backing are the off-glides of diphthongs.
const table = `
p  consonant stop labial
b  consonant stop labial voiced
t  consonant stop coronal
d  consonant stop coronal voiced
k  consonant stop velar
g  consonant stop velar voiced
ch consonant stop fricative strident coronal palatal
jh consonant stop fricative strident coronal palatal voiced
f  consonant fricative labial
v  consonant fricative labial voiced
th consonant fricative coronal dental
dh consonant fricative coronal dental voiced
s  consonant fricative strident coronal
z  consonant fricative strident coronal voiced
sh consonant fricative strident coronal palatal
zh consonant fricative strident coronal palatal voiced
hh consonant fricative glottal
dx consonant sonorant stop coronal voiced
m  consonant sonorant nasal labial voiced
n  consonant sonorant nasal coronal voiced
ng consonant sonorant nasal velar voiced
l  consonant sonorant lateral coronal voiced
r  sonorant rhotic coronal voiced
w  sonorant high back round voiced
y  sonorant high front voiced
iy vowel sonorant voiced high front tense
ih vowel sonorant voiced high front
ey vowel sonorant voiced front tense fronting
eh vowel sonorant voiced front
ae vowel sonorant voiced low front
aa vowel sonorant voiced low back
ao vowel sonorant voiced back round
ah vowel sonorant voiced
ow vowel sonorant voiced back round backing
uh vowel sonorant voiced high back round
uw vowel sonorant voiced high back round tense
er vowel sonorant voiced rhotic coronal
ay vowel sonorant voiced low fronting
aw vowel sonorant voiced low backing
oy vowel sonorant voiced back round fronting`

// featureNames is indexed by a feature's bit.
var featureNames, inventory = parseTable()

func parseTable() (names []string, phones map[string]Phone) {
	phones = map[string]Phone{}
	for line := range strings.Lines(strings.TrimSpace(table)) {
		fields := strings.Fields(line)
		p := Phone{Name: fields[0]}
		for _, feature := range fields[1:] {
			if !slices.Contains(names, feature) {
				names = append(names, feature)
			}
			p.features |= 1 << slices.Index(names, feature)
		}
		phones[p.Name] = p
	}
	return names, phones
}

// Phone is a phone with its features.
type Phone struct {
	Name string
	// features is zero for a phone that is not ARPAbet's.
	features uint32
}

// foreignSize is the number of features taken to be in a phone that is not
// ARPAbet's, and to differ between two such phones.
const foreignSize = 4

// ARPAbet returns the phone of that name, in either case and with any stress
// digit. If there is none, it returns a phone that is like only itself.
func ARPAbet(name string) (p Phone, ok bool) {
	p, ok = inventory[name]
	if !ok {
		p, ok = inventory[strings.ToLower(strings.TrimRight(name, "012"))]
	}
	if !ok {
		p.Name = name
	}
	return p, ok
}

// Parse returns the phones of a pronunciation, which spaces separate.
func Parse(pronunciation string) []Phone {
	phones := make([]Phone, 0, 1+strings.Count(pronunciation, " "))
	for name := range strings.FieldsSeq(pronunciation) {
		p, _ := ARPAbet(name)
		phones = append(phones, p)
	}
	return phones
}

// Inventory returns ARPAbet's phones in order of name.
func Inventory() []Phone {
	return sorting.Sorted(maps.Values(inventory), func(a, b Phone) int { return strings.Compare(a.Name, b.Name) })
}

// Size returns the number of features, which is the distance from no phone.
func (p *Phone) Size() int {
	if p.features == 0 {
		return foreignSize
	}
	return bits.OnesCount32(p.features)
}

// Distance returns the number of features that only one of two phones has.
func (p *Phone) Distance(o *Phone) int {
	switch {
	case p.features != 0 && o.features != 0:
		return bits.OnesCount32(p.features ^ o.features)
	case p.features != o.features:
		return p.Size() + o.Size()
	case p.Name != o.Name:
		return foreignSize
	}
	return 0
}

// Without names the features that p has and o lacks.
func (p *Phone) Without(o *Phone) []string {
	var names []string
	for bit, name := range featureNames {
		if p.features&^o.features&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Distance is Pallett, Fisher and Fiscus's ALDIST over phones:
//
//	D[i][j] = min(D[i-1][j-1] + |a[i] Δ b[j]|, D[i-1][j] + |a[i]|, D[i][j-1] + |b[j]|)
//
// One level down, ALDIST over ordered features without substitutions is the
// size of the symmetric difference, which Phone.Distance counts directly.
func Distance(a, b []Phone) int {
	var few [24]int
	row := append(few[:0], 0)
	for j := range b {
		row = append(row, row[j]+b[j].Size())
	}
	for i := range a {
		diagonal, deleted := row[0], a[i].Size()
		row[0] += deleted
		for j := range b {
			diagonal, row[j+1] = row[j+1], min(diagonal+a[i].Distance(&b[j]), row[j+1]+deleted, row[j]+b[j].Size())
		}
	}
	return row[len(b)]
}
