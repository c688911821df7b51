// Package getter takes the place of go-getter, with which the SDK's command line downloads the program named in an
// upgrade proposal. No test does that, and the real package brings in the SDKs of two clouds.
package getter

import (
	"context"
	"errors"
	"net/http"
)

var errNoDownloads = errors.New("this build downloads nothing")

var Getters = map[string]*HttpGetter{}

type ChecksumError struct{ error }

type HttpGetter struct {
	Client                *http.Client
	XTerraformGetDisabled bool
}

type Client struct {
	Ctx             context.Context
	Src, Dst, Pwd   string
	DisableSymlinks bool
	Getters         map[string]*HttpGetter
}

func (*Client) Get() error { return errNoDownloads }

func Get(dst, src string) error { return errNoDownloads }

func GetFile(dst, src string) error { return errNoDownloads }
