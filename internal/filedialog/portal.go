//go:build !windows && !darwin

package filedialog

import (
	"errors"
	"fmt"
	"net/url"

	"github.com/godbus/dbus/v5"
)

// This file calls org.freedesktop.portal.FileChooser itself, because the module
// rymdport/portal turns a "+" in a file's name into a space.

const (
	portalName      = "org.freedesktop.portal.Desktop"
	portalPath      = "/org/freedesktop/portal/desktop"
	chooserMethods  = "org.freedesktop.portal.FileChooser."
	requestSignals  = "org.freedesktop.portal.Request"
	responseSuccess = 0
)

func ask(r Request) ([]string, error) {
	bus, err := dbus.SessionBusPrivateNoAutoStartup()
	if err != nil {
		return nil, err
	}
	defer bus.Close()
	signals := make(chan *dbus.Signal, 16)
	bus.Signal(signals)
	if err := errors.Join(bus.Auth(nil), bus.Hello()); err != nil {
		return nil, err
	}
	// The answer may come before the call returns, and none comes if the portal ends.
	err = errors.Join(bus.AddMatchSignal(dbus.WithMatchInterface(requestSignals)),
		bus.AddMatchSignal(dbus.WithMatchMember("NameOwnerChanged"), dbus.WithMatchArg(0, portalName)))
	if err != nil {
		return nil, err
	}
	request, err := r.show(bus)
	if err != nil {
		return nil, err
	}
	for signal := range signals {
		if signal.Path == request {
			return chosenPaths(signal)
		}
		if len(signal.Body) == 3 && signal.Body[2] == "" { // its name has no owner any more
			break
		}
	}
	return nil, errors.New("the desktop portal has ended")
}

// show opens the dialog, and returns the object that will answer.
func (r Request) show(bus *dbus.Conn) (request dbus.ObjectPath, err error) {
	method, parent := "OpenFile", ""
	options := map[string]any{"current_folder": []byte(r.Folder + "\x00")}
	switch r.Kind {
	case Files:
		options["multiple"] = true
	case Folder:
		options["directory"] = true
	case Save:
		method, options["current_name"] = "SaveFile", r.Name
	}
	if r.Parent != 0 {
		parent = fmt.Sprintf("x11:%x", r.Parent)
	}
	err = bus.Object(portalName, portalPath).Call(chooserMethods+method, 0, parent, r.title(), options).Store(&request)
	return request, err
}

func chosenPaths(response *dbus.Signal) (paths []string, err error) {
	var status uint32
	var results map[string]dbus.Variant
	if err := dbus.Store(response.Body, &status, &results); err != nil || status != responseSuccess {
		return nil, err
	}
	uris, _ := results["uris"].Value().([]string)
	for _, uri := range uris {
		location, err := url.Parse(uri)
		if err != nil || location.Scheme != "file" {
			return nil, fmt.Errorf("%s is not a local file", uri)
		}
		paths = append(paths, location.Path)
	}
	return paths, nil
}
