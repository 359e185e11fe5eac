package gzipx_test

import (
	"go/importer"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/gzx/gzx/internal/testkit/testenv"
)

// describe lists a package's exported names, with the fields and methods of its
// types, each with its type or value.
func describe(pkg *types.Package) map[string]string {
	api := map[string]string{}
	var spell func(t types.Type) string
	spell = func(t types.Type) string {
		signature, ok := t.(*types.Signature)
		if !ok {
			return types.TypeString(t, types.RelativeTo(pkg))
		}
		var parts []string // without the parameters' names
		for _, list := range []*types.Tuple{signature.Params(), signature.Results()} {
			for v := range list.Variables() {
				parts = append(parts, spell(v.Type()))
			}
			parts = append(parts, ";")
		}
		return strings.Join(parts, " ")
	}
	for _, name := range pkg.Scope().Names() {
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			api[name] = spell(object.Type()) + object.Val().String()
		case *types.TypeName:
			receiver := types.Type(types.NewPointer(object.Type()))
			switch shape := object.Type().Underlying().(type) {
			case *types.Struct:
				api[name] = "struct"
				for field := range shape.Fields() {
					api[name+"."+field.Name()] = spell(field.Type())
				}
			case *types.Interface:
				api[name], receiver = "interface", object.Type()
			default:
				api[name] = spell(shape)
			}
			for method := range types.NewMethodSet(receiver).Methods() {
				api[name+"."+method.Obj().Name()] = spell(method.Type())
			}
		default:
			api[name] = spell(object.Type())
		}
	}
	for name := range api {
		for part := range strings.SplitSeq(name, ".") {
			if !token.IsExported(part) {
				delete(api, name)
			}
		}
	}
	return api
}

func TestAPICoversTheStandardLibrarys(t *testing.T) {
	if testing.Short() {
		t.Skip("type-checks source")
	}
	testenv.Program(t, "go")
	from := importer.ForCompiler(token.NewFileSet(), "source", nil)
	for standard, ours := range map[string]string{"flate": "deflate", "gzip": "gzipx", "zlib": "zlibx"} {
		got := describe(must(from.Import("github.com/gzx/gzx/" + ours)))
		want := describe(must(from.Import("compress/" + standard)))
		for name := range want {
			if got[name] != want[name] {
				t.Errorf("%s.%s is %q, want %q", ours, name, got[name], want[name])
			}
		}
		if len(want) < 15 {
			t.Errorf("only %d names in compress/%s", len(want), standard)
		}
	}
}
