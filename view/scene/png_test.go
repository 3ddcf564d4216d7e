package scene

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPNGDecodesToThePicture(t *testing.T) {
	img := image.NewRGBA(image.Rect(1, 1, 4, 3))
	img.SetRGBA(3, 1, color.RGBA{1, 2, 3, 255})
	img.SetRGBA(1, 2, color.RGBA{51, 0, 0, 51})
	decoded, err := png.Decode(bytes.NewReader(encodePNG(img)))
	require.NoError(t, err)
	require.Equal(t, image.Rect(0, 0, 3, 2), decoded.Bounds())
	require.Equal(t, color.NRGBA{1, 2, 3, 255}, decoded.At(2, 0))
	require.Equal(t, color.NRGBA{255, 0, 0, 51}, decoded.At(0, 1))
}
