package scene

// Palette names the colours of a theme. The hues are Okabe and Ito's, which
// stay apart for colour-blind eyes.
type Palette struct {
	Dark bool
	// Paper is the background, Panel a surface on it, and Rule a dividing line.
	Paper, Panel, Rule Color
	// Ink is for text, and Muted for text that matters less.
	Ink, Muted Color
	// Word fills a correct word, and Quiet draws its outline and link.
	Word, Quiet Color
	Wave        Color
	// Accent marks the selection, and Good what has been checked or chosen.
	Accent, Good                      Color
	Substitution, Deletion, Insertion Color
	SpeakerError                      Color
	// Overlap shades the time in which two speak; it is laid on again for more.
	Overlap Color
	// Alarm is for refusals, and for what must stand out on a heat map.
	Alarm Color
}

func rgb(hex uint32) Color {
	return Color{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Light returns the light theme.
func Light() Palette {
	return Palette{
		Paper: rgb(0xffffff), Panel: rgb(0xf5f6f8), Rule: rgb(0xdcdfe4),
		Ink: rgb(0x1c2127), Muted: rgb(0x626b77),
		Word: rgb(0xfbfcfd), Quiet: rgb(0xb9c0c9), Wave: rgb(0x64788c),
		Accent: rgb(0x0072b2), Good: rgb(0x009e73),
		Substitution: rgb(0xe69f00), Deletion: rgb(0xcc79a7), Insertion: rgb(0x56b4e9),
		SpeakerError: rgb(0xd6c800), Overlap: Fade(rgb(0x44546a), 0.11), Alarm: rgb(0xc25400),
	}
}

// Dark returns the dark theme.
func Dark() Palette {
	return Palette{
		Dark:  true,
		Paper: rgb(0x16191d), Panel: rgb(0x1f2329), Rule: rgb(0x343a43),
		Ink: rgb(0xe6e9ed), Muted: rgb(0x9aa4b1),
		Word: rgb(0x272c33), Quiet: rgb(0x525b67), Wave: rgb(0x8ba0b5),
		Accent: rgb(0x7cc4f0), Good: rgb(0x1db58b),
		Substitution: rgb(0xe69f00), Deletion: rgb(0xe08fc0), Insertion: rgb(0x56b4e9),
		SpeakerError: rgb(0xf0e442), Overlap: Fade(rgb(0xc4d2e4), 0.09), Alarm: rgb(0xf58233),
	}
}

// OnHue is the colour of text on a hue at full strength, in either theme.
func OnHue() Color { return rgb(0x101418) }

// Heat returns the colour of a value from 0 to 1 in a heat map.
func (p *Palette) Heat(v float32) Color {
	stops := [...]Color{p.Paper, rgb(0xbfe0f5), rgb(0x56b4e9), rgb(0x0072b2), rgb(0x062b45)}
	if p.Dark {
		stops = [...]Color{p.Paper, rgb(0x0b3f5f), rgb(0x0072b2), rgb(0x56b4e9), rgb(0xf0f7fc)}
	}
	v = min(max(v, 0), 1) * float32(len(stops)-1)
	i := min(int(v), len(stops)-2)
	return Mix(stops[i], stops[i+1], v-float32(i))
}
