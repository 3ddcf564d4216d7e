package scene

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"strings"
)

// SVG returns the scene as a standalone SVG document.
func (s *Scene) SVG() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g"`+
		` font-family="Noto Sans, system-ui, sans-serif">`+"\n", s.W, s.H)
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%"%s/>`+"\n", paint("fill", s.Background))
	for i, layer := range s.Layers {
		fmt.Fprintf(&b, `<clipPath id="c%d"><rect%s/></clipPath><g clip-path="url(#c%[1]d)">`+"\n", i, bounds(layer.Clip))
		for _, shape := range layer.Shapes {
			shape.writeSVG(&b)
		}
		b.WriteString("</g>\n")
	}
	for _, t := range s.Texts {
		weight := "normal"
		if t.Font.Bold {
			weight = "bold"
		}
		// textLength keeps labels apart when the reader's font is wider than ours.
		fmt.Fprintf(&b, `<text x="%.1f" y="%.1f" font-size="%g" font-weight="%s" textLength="%.1f"`+
			` lengthAdjust="spacingAndGlyphs"%s>%s</text>`+"\n",
			t.X, t.Centre().Y+0.35*t.Font.Size, t.Font.Size, weight, t.W, paint("fill", t.Color), escape(t.Text))
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

func (s Shape) writeSVG(b *bytes.Buffer) {
	stroke := ""
	if s.Width > 0 {
		stroke = fmt.Sprintf(`%s stroke-width="%g"`, paint("stroke", s.Stroke), s.Width)
	}
	if s.Dashed {
		stroke += fmt.Sprintf(` stroke-dasharray="%d"`, Dash)
	}
	switch s.Kind {
	case Box:
		inner := s.Grow(-min(s.Width, s.W)/2, -min(s.Width, s.H)/2)
		fmt.Fprintf(b, `<rect%s rx="%g"%s%s/>`, bounds(inner), s.Radius, paint("fill", s.Fill), stroke)
	case Line:
		b.WriteString(`<polyline points="`)
		for _, p := range s.Points {
			fmt.Fprintf(b, "%.1f,%.1f ", p.X, p.Y)
		}
		fmt.Fprintf(b, `" fill="none"%s/>`, stroke)
	case Bars:
		b.WriteString(`<path d="`)
		w := s.W / float32(len(s.Points))
		for i, p := range s.Points {
			if p.Y > p.X {
				fmt.Fprintf(b, "M%.2f %.1fh%.2fV%.1fh%.2fz", s.X+float32(i)*w, p.X, w, p.Y, -w)
			}
		}
		fmt.Fprintf(b, `"%s/>`, paint("fill", s.Fill))
	case Picture:
		fmt.Fprintf(b, `<image%s preserveAspectRatio="none" style="image-rendering:pixelated" href="data:image/png;base64,%s"/>`,
			bounds(s.Rect), base64.StdEncoding.EncodeToString(encodePNG(s.Image)))
	}
	b.WriteByte('\n')
}

func bounds(r Rect) string {
	return fmt.Sprintf(` x="%.1f" y="%.1f" width="%.1f" height="%.1f"`, r.X, r.Y, r.W, r.H)
}

func paint(attribute string, c Color) string {
	if c.A == 0 {
		return fmt.Sprintf(` %s="none"`, attribute)
	}
	s := fmt.Sprintf(` %s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		s += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float32(c.A)/255)
	}
	return s
}

var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// escape keeps text from becoming markup, and drops what XML cannot hold.
func escape(text string) string {
	return markup.Replace(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return -1
		}
		return r
	}, text))
}
