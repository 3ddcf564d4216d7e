package filedialog

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	commonDialogs = windows.NewLazySystemDLL("comdlg32.dll")
	shell         = windows.NewLazySystemDLL("shell32.dll")
)

// openFileName is OPENFILENAMEW.
type openFileName struct {
	size                         uint32
	owner, instance              uintptr
	filter, customFilter         *uint16
	maxCustomFilter, filterIndex uint32
	file                         *uint16
	maxFile                      uint32
	fileTitle                    *uint16
	maxFileTitle                 uint32
	initialFolder, title         *uint16
	flags                        uint32
	fileOffset, extensionOffset  uint16
	defaultExtension             *uint16
	data, hook, template         uintptr
	_                            uintptr
	_, _                         uint32
}

// The flags of OPENFILENAMEW.
const (
	overwritePrompt  = 0x2
	hideReadOnly     = 0x4
	noChangeDir      = 0x8
	allowMultiSelect = 0x200
	pathMustExist    = 0x800
	fileMustExist    = 0x1000
	explorer         = 0x80000
)

func ask(r Request) ([]string, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const alreadyInitialised = windows.Errno(windows.S_FALSE)
	if err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED); err != nil && !errors.Is(err, alreadyInitialised) {
		return nil, err
	}
	defer windows.CoUninitialize()
	if r.Kind == Folder {
		return askFolder(r)
	}
	return askFiles(r)
}

func wide(text string) *uint16 { return &utf16.Encode([]rune(text + "\x00"))[0] }

func askFiles(r Request) ([]string, error) {
	names := make([]uint16, 1<<18)
	copy(names, utf16.Encode([]rune(r.Name)))
	function, flags := "GetOpenFileNameW", uint32(allowMultiSelect|fileMustExist)
	if r.Kind == Save {
		function, flags = "GetSaveFileNameW", overwritePrompt
	}
	dialog := openFileName{
		size: uint32(unsafe.Sizeof(openFileName{})), owner: r.Parent, file: &names[0], maxFile: uint32(len(names)),
		initialFolder: wide(r.Folder), title: wide(r.title()), flags: flags | explorer | hideReadOnly | noChangeDir | pathMustExist,
	}
	if chosen, _, _ := commonDialogs.NewProc(function).Call(uintptr(unsafe.Pointer(&dialog))); chosen == 0 {
		if code, _, _ := commonDialogs.NewProc("CommDlgExtendedError").Call(); code != 0 {
			return nil, fmt.Errorf("the file dialog failed with code %#x", code)
		}
		return nil, nil
	}
	// One file is a path. Several are a folder and then their names, each before a zero.
	list, _, _ := strings.Cut(string(utf16.Decode(names)), "\x00\x00")
	parts := strings.Split(list, "\x00")
	if len(parts) == 1 || r.Kind == Save {
		return parts[:1], nil
	}
	for i, name := range parts[1:] {
		parts[i+1] = filepath.Join(parts[0], name)
	}
	return parts[1:], nil
}

// browseInfo is BROWSEINFOW.
type browseInfo struct {
	owner, root        uintptr
	displayName, title *uint16
	flags              uint32
	callback, data     uintptr
	image              int32
}

func askFolder(r Request) ([]string, error) {
	const onlyFolders, editBox, newStyle, noNewFolderButton = 0x1, 0x10, 0x40, 0x200
	path := make([]uint16, windows.MAX_PATH)
	dialog := browseInfo{owner: r.Parent, displayName: &path[0], title: wide(r.title()), flags: onlyFolders | editBox | newStyle | noNewFolderButton}
	item, _, _ := shell.NewProc("SHBrowseForFolderW").Call(uintptr(unsafe.Pointer(&dialog)))
	if item == 0 {
		return nil, nil
	}
	defer shell.NewProc("ILFree").Call(item) //nolint:errcheck // It returns nothing.
	if found, _, _ := shell.NewProc("SHGetPathFromIDListW").Call(item, uintptr(unsafe.Pointer(&path[0]))); found == 0 {
		return nil, errors.New("the folder has no path")
	}
	return []string{windows.UTF16ToString(path)}, nil
}
