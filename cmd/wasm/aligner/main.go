//go:build js && wasm

// Command aligner is the forced aligner for the browser. It is a program of its
// own, so that the editor's first load does not include it. web/aligner.js starts
// it in the editor's Worker when it is first needed.
package main

import (
	"fmt"
	"syscall/js"

	"github.com/crosstalk-asr/crosstalk/internal/gctune"
	"github.com/crosstalk-asr/crosstalk/internal/jsvalue"
	"github.com/crosstalk-asr/crosstalk/internal/wordtimes"
)

func main() {
	gctune.Limit(100, 16<<20)
	worker := js.Global().Get("crosstalk")
	finder := wordtimes.NewFinder(func(name string) ([]byte, error) {
		data, err := awaitBytes(worker.Call("asset", name))
		if err != nil {
			return nil, fmt.Errorf("%s could not be fetched (%w)", name, err)
		}
		return data, nil
	})
	worker.Call("alignerStarted", js.FuncOf(func(_ js.Value, args []js.Value) any {
		ask := func(question []byte) ([]byte, error) { return awaitBytes(args[1].Invoke(jsvalue.FromBytes(question))) }
		return jsvalue.Promise(func() ([]byte, error) { return wordtimes.Serve(finder, jsvalue.ToBytes(args[0]), ask) })
	}))
	select {}
}

func awaitBytes(promise js.Value) ([]byte, error) {
	array, err := jsvalue.Await(promise)
	if err != nil {
		return nil, err
	}
	return jsvalue.ToBytes(array), nil
}
