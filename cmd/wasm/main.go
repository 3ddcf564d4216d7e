//go:build js && wasm

// Command wasm is the bridge between the editor in package view and the page.
// It runs in a Worker: messages from the page become events, and each change
// goes back as a frame to draw. web/types.d.ts lists the messages.
package main

import (
	"context"
	"encoding/json"
	"sync"
	"syscall/js"

	"github.com/crosstalk-asr/crosstalk/internal/checkpoint"
	"github.com/crosstalk-asr/crosstalk/internal/gctune"
	"github.com/crosstalk-asr/crosstalk/internal/logfilter"
	"github.com/crosstalk-asr/crosstalk/view"
	"github.com/crosstalk-asr/crosstalk/view/scene"
)

// bridge is the editor's Host.
type bridge struct {
	// worker holds the functions of web/worker.js.
	worker  js.Value
	editor  *view.Editor
	frames  frameSender
	speaker speaker
	// picked takes the files of the open picker.
	picked func([]view.File)

	mu    sync.Mutex
	queue []func()
	wake  chan struct{}
}

func main() {
	// The collector shares the one thread, so it runs less often than usual.
	// WebAssembly never gives memory back, so peaks of sound make no room for garbage.
	gctune.Limit(200, 32<<20)
	logfilter.Install()
	b := &bridge{worker: js.Global().Get("crosstalk"), wake: make(chan struct{}, 1)}
	b.speaker.bridge = b
	b.editor = view.New(b)
	b.worker.Call("listen", js.FuncOf(func(_ js.Value, args []js.Value) any {
		b.Post(func() { b.receive(args[0]) })
		return nil
	}))
	for range b.wake {
		for f := b.next(); f != nil; f = b.next() {
			f()
		}
		b.sendFrame()
	}
}

func (b *bridge) next() (f func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.queue) > 0 {
		f, b.queue = b.queue[0], b.queue[1:]
	}
	return f
}

// send posts a message to the page.
func (b *bridge) send(kind string, fields map[string]any) {
	fields["type"] = kind
	b.worker.Call("send", fields)
}

func toJSON(v any) string {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // the editor's plain data always encodes
	}
	return string(data)
}

// Post implements view.Host.
func (b *bridge) Post(f func()) {
	b.mu.Lock()
	b.queue = append(b.queue, f)
	b.mu.Unlock()
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

// Changed implements view.Host.
func (b *bridge) Changed() { b.frames.stale = true }

// Measure implements view.Host.
func (b *bridge) Measure(text string, font scene.Font) float32 {
	return float32(b.worker.Call("measure", text, font.Size, font.Bold).Float())
}

// Speaker implements view.Host.
func (b *bridge) Speaker() (view.Speaker, error) { return &b.speaker, nil }

// Background implements view.Host.
func (b *bridge) Background(ctx context.Context) context.Context {
	return checkpoint.WithHook(ctx, b.newYielder().yield)
}
