package scene

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"slices"
)

// encodePNG returns a picture as a PNG file, with 8 bits for each of red, green, blue and
// alpha. Importing image/png would bring its decoder into the browser's download.
func encodePNG(img *image.RGBA) []byte {
	var pixels bytes.Buffer
	w, area := zlib.NewWriter(&pixels), img.Bounds()
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := []byte{0} // no filter
		for x := area.Min.X; x < area.Max.X; x++ {
			c, _ := color.NRGBAModel.Convert(img.RGBAAt(x, y)).(color.NRGBA)
			row = append(row, c.R, c.G, c.B, c.A)
		}
		_, _ = w.Write(row) // a buffer takes everything
	}
	_ = w.Close()
	const depth, withAlpha = 8, 6
	header := slices.Concat(bigEndian(uint32(area.Dx())), bigEndian(uint32(area.Dy())), []byte{depth, withAlpha, 0, 0, 0})
	return slices.Concat([]byte("\x89PNG\r\n\x1a\n"), chunk("IHDR", header), chunk("IDAT", pixels.Bytes()), chunk("IEND", nil))
}

func chunk(name string, data []byte) []byte {
	body := append([]byte(name), data...)
	return slices.Concat(bigEndian(uint32(len(data))), body, bigEndian(crc32.ChecksumIEEE(body)))
}

func bigEndian(n uint32) []byte { return binary.BigEndian.AppendUint32(nil, n) }
