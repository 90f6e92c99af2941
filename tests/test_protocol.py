"""Jupyter's own conformance tests."""

import jupyter_kernel_test


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "curvetop"
    language_name = "curvetop"
    file_extension = ".curve"
    completion_samples = [
        {"text": "topo", "matches": {"topology"}},
        {"text": "radius = 2\n𝑦 = 3rad", "matches": {"radius"}},
    ]
    complete_code_samples = ["y = x", "a = 1; a", ""]
    incomplete_code_samples = ["curve(x,", "y = x +"]
    invalid_code_samples = ["y = x)"]
    code_generate_error = "y = 1/0"
    code_inspect_sample = "param"
    code_display_data = [
        {"code": "y^2 = x^3 + x^2", "mime": "image/svg+xml"},
        {"code": "x^2 + y^2 = 1", "mime": "image/png"},
        {"code": "parametrize(x^2 + y^2 = 1)", "mime": "text/latex"},
        {"code": "components(x y = 0)", "mime": "text/html"},
    ]
