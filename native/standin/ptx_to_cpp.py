"""Replaces a kernel source by C++ that does what NVIDIA's compiler makes of it.

    ptx_to_cpp.py NVRTC_FOLDER FILE sm|compute NUMBER

NVRTC compiles FILE to PTX, which is translated statement by statement: registers become variables,
predicates `if` and branches `goto`. That is exact because the kernels use no barriers and no warp
operations. Any instruction that is not known here is an error.
"""
import ctypes
import re
import struct
import sys
from pathlib import Path

TYPES = {"pred": "bool", "f32": "float", "f64": "double"}
for _bits, _name in ((8, "char"), (16, "short"), (32, "int"), (64, "long")):
    TYPES |= {f"s{_bits}": f"signed {_name}", f"u{_bits}": f"unsigned {_name}",
              f"b{_bits}": f"unsigned {_name}"}

SPECIAL = {"%tid": "threadIdx", "%ntid": "blockDim", "%ctaid": "blockIdx", "%nctaid": "gridDim"}

# By an instruction's name without its type. Here {T} is that type, and {U} the unsigned one, in
# which integers wrap. The approximate instructions are made slightly wrong, as they are on a card.
FLOATING = {
    "add": "{0} + {1}", "sub": "{0} - {1}", "mul": "{0} * {1}", "div": "{0} / {1}",
    "fma": "fused({0}, {1}, {2})", "fma.rm": "fusedDown({0}, {1}, {2})",
    "neg": "-{0}", "abs": "fabs({0})", "min": "fmin({0}, {1})", "max": "fmax({0}, {1})",
    "rcp": "1 / {0}", "sqrt": "sqrt({0})", "copysign": "copysign({1}, {0})",
    "rsqrt.approx": "rsqrt({0})", "ex2.approx.ftz": "approximateExp2({0})",
}
INTEGER = {
    "add": "({U}){0} + ({U}){1}", "sub": "({U}){0} - ({U}){1}", "neg": "-({U}){0}",
    "mul.lo": "({U}){0} * ({U}){1}", "mad.lo": "({U}){0} * ({U}){1} + ({U}){2}",
    "mul.hi": "(__int128){0} * {1} >> 8 * sizeof({T})",
    "div": "{0} / {1}", "rem": "{0} % {1}", "abs": "{0} < 0 ? -({U}){0} : {0}",
    "min": "{0} < {1} ? {0} : {1}", "max": "{0} > {1} ? {0} : {1}",
    "and": "{0} & {1}", "or": "{0} | {1}", "xor": "{0} ^ {1}",
    "not": "sizeof({T}) == 1 ? !{0} : ~({U}){0}",
}
COMPARISONS = {
    "eq": "{0} == {1}", "ne": "{0} < {1} || {0} > {1}", "lt": "{0} < {1}", "le": "{0} <= {1}",
    "gt": "{0} > {1}", "ge": "{0} >= {1}", "equ": "!({0} < {1} || {0} > {1})", "neu": "{0} != {1}",
    "ltu": "!({0} >= {1})", "leu": "!({0} > {1})", "gtu": "!({0} <= {1})", "geu": "!({0} < {1})",
    "nan": "{0} != {0} || {1} != {1}", "num": "{0} == {0} && {1} == {1}",
}

HELPERS = """
template <class To, class From> static __forceinline__ To bits(From x) {
  return __builtin_bit_cast(To, x);
}
static __forceinline__ float fused(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
static __forceinline__ double fused(double a, double b, double c) { return __builtin_fma(a, b, c); }
static inline float fusedDown(float a, float b, float c) {
  const __float128 exact = __float128(a) * b + c;
  const float near = float(exact);
  return near > exact ? __builtin_nextafterf(near, -__builtin_inff()) : near;
}
static inline float approximateExp2(float x) {
  return __builtin_exp2f(x) * (1 + __FLT_EPSILON__);
}
"""


def compile_to_ptx(folder: Path, source: str, capability: int) -> str:
    for builtins in folder.glob("libnvrtc-builtins.so.12.*"):
        ctypes.CDLL(str(builtins))
    nvrtc = ctypes.CDLL(str(folder / "libnvrtc.so.12"))
    program = ctypes.c_void_p()
    nvrtc.nvrtcCreateProgram(ctypes.byref(program), source.encode(), b"main.cu", 0, None, None)
    options = [b"--std=c++17", b"--gpu-architecture=compute_%d" % capability, b"-I."]
    failed = nvrtc.nvrtcCompileProgram(program, 3, (ctypes.c_char_p * 3)(*options))
    product = "ProgramLog" if failed else "PTX"
    size = ctypes.c_size_t()
    nvrtc[f"nvrtcGet{product}Size"](program, ctypes.byref(size))
    text = ctypes.create_string_buffer(size.value)
    nvrtc[f"nvrtcGet{product}"](program, text)
    if failed:
        raise ValueError(text.value.decode())
    return text.value.decode()


class Kernel:
    """Translates the statements of one kernel."""

    def __init__(self) -> None:
        self.registers: dict[str, str] = {}  # The type of each register, or family of them.
        self.declarations: dict[str, str] = {}

    def register(self, name: str) -> tuple[str, str]:
        """The variable for a register, and its type."""
        kind = self.registers.get(name) or self.registers[name.rstrip("0123456789")]
        variable = name.replace("%", "v_") + "_" + kind
        self.declarations[variable] = f"{TYPES[kind]} {variable} = 0;"
        return variable, kind

    def read(self, operand: str, kind: str) -> str:
        if re.fullmatch(r"0[fd][0-9A-Fa-f]+", operand):
            own = "f32" if operand[1] == "f" else "f64"
            value = struct.unpack(">" + operand[1], bytes.fromhex(operand[2:]))[0]
            text = (f"{TYPES[own]}({value.hex()})" if value - value == 0
                    else f"bits<{TYPES[own]}>(({TYPES['b' + own[1:]]})0x{operand[2:]})")
            return convert(text, own, kind)
        if re.fullmatch(r"-?(0x[0-9A-Fa-f]+|\d+)U?", operand):
            return f"(({TYPES[kind]}){operand.rstrip('U')}UL)"
        if operand[:-2] in SPECIAL:
            return SPECIAL[operand[:-2]] + operand[-2:]
        if operand.startswith("__local_depot"):
            return f"(unsigned long){operand}"
        return convert(*self.register(operand), kind)

    def write(self, operand: str, value: str, kind: str) -> str:
        variable, own = self.register(operand)
        return f"{variable} = {convert(f'(({TYPES[kind]})({value}))', kind, own)};"

    def memory(self, operand: str, kind: str, index: int) -> str:
        base, _, offset = operand.strip("[]").partition("+")
        return f"(({TYPES[kind]}*)({self.read(base, 'u64')} + {offset or 0}))[{index}]"

    def statement(self, text: str) -> str:
        if guard := re.fullmatch(r"@(!?)(\S+)\s+(.*)", text, re.S):
            return f"if ({guard[1]}{self.read(guard[2], 'pred')}) {{ {self.statement(guard[3])} }}"
        if declared := re.fullmatch(r"\.reg\s+\.(\w+)\s+([%\w]+)(<\d+>)?", text):
            self.registers[declared[2]] = declared[1]
            return ""
        if local := re.fullmatch(r"\.local \.align (\d+) \.b8\s+(\S+)", text):
            self.declarations[local[2]] = f"alignas({local[1]}) char {local[2]};"
            return ""
        if text.startswith(".pragma "):
            return ""
        name, *rest = text.split(None, 1)
        operands = re.findall(r"\{[^}]*\}|[^,\s]+", "".join(rest))
        if name == "ret":
            return "return;"
        if name in ("bra", "bra.uni"):
            return f"goto {operands[0]};"
        operation, _, kind = name.replace(".rn.", ".").rpartition(".")
        return self.move(operation, kind, operands) or self.compute(operation, kind, operands)

    def move(self, operation: str, kind: str, operands: list[str]) -> str:
        """Loads, stores and copies. Empty for any other instruction."""
        to, origin = (re.findall(r"[^{},\s]+", operand) for operand in operands[:2])
        if operation == "ld.param":
            return self.write(to[0], origin[0].strip("[]"), kind)
        if re.fullmatch(r"ld(\.global(\.nc)?|\.local)?(\.v[24])?", operation):
            # The address's register may be among those that are loaded.
            loads = [f"const auto loaded{i} = {self.memory(origin[0], kind, i)};"
                     for i in range(len(to))]
            writes = [self.write(each, f"loaded{i}", kind) for i, each in enumerate(to)]
            return "{" + " ".join(loads + writes) + "}"
        if re.fullmatch(r"st(\.global|\.local)?(\.v[24])?", operation):
            return " ".join(f"{self.memory(to[0], kind, i)} = {self.read(each, kind)};"
                            for i, each in enumerate(origin))
        if not re.fullmatch(r"mov|cvta(\.to)?\.(global|local)", operation):
            return ""
        if (len(to), len(origin), kind) == (2, 1, "b64"):
            return " ".join(self.write(each, f"{self.read(origin[0], kind)} >> {32 * i}", "b32")
                            for i, each in enumerate(to) if each != "_")
        if (len(to), len(origin), kind) == (1, 2, "b64"):
            low, high = (self.read(each, "b32") for each in origin)
            return self.write(to[0], f"(unsigned long){high} << 32 | {low}", kind)
        return self.write(operands[0], self.read(operands[1], kind), kind)

    def compute(self, operation: str, kind: str, operands: list[str]) -> str:
        to, *inputs = operands
        if operation == "selp":
            first, second = (self.read(each, kind) for each in inputs[:2])
            return self.write(to, f"{self.read(inputs[2], 'pred')} ? {first} : {second}", kind)
        if operation in ("shl", "shr"):
            count, width = self.read(inputs[1], "u32"), int(kind[1:])
            sign = "<<" if operation == "shl" else ">>"
            shifted = f"(__int128){self.read(inputs[0], kind)} {sign}"
            return self.write(to, f"{shifted} ({count} < {width} ? {count} : {width})", kind)
        values = [self.read(each, kind) for each in inputs]
        if operation == "mul.wide":
            wide = kind[0] + str(2 * int(kind[1:]))
            return self.write(to, f"({TYPES[wide]}){values[0]} * {values[1]}", wide)
        if operation.startswith("setp."):
            return self.write(to, COMPARISONS[operation[5:]].format(*values), "pred")
        if operation == "cvt.sat.f32" and kind == "f32":
            return self.write(to, f"fmin(fmax({values[0]}, 0.f), 1.f)", kind)
        if cast := re.fullmatch(r"cvt(\.rzi(?=\.[su]))?\.([sufb]\d+)", operation):
            return self.write(to, values[0], cast[2])
        formula = (FLOATING if kind[0] == "f" else INTEGER)[operation]
        unsigned = TYPES.get("u" + kind[1:], "int")
        return self.write(to, formula.format(*values, T=TYPES[kind], U=unsigned), kind)

    def body(self, text: str) -> str:
        lines = []
        # Braces that are not an operand only limit the scope of a register.
        for piece in re.sub(r"(?m)^\s*[{}]\s*$", "", text).split(";"):
            *labels, statement = (part.strip() for part in piece.split(":"))
            lines += [label + ":;" for label in labels]
            try:
                lines.append(self.statement(statement) if statement else "")
            except (KeyError, IndexError, ValueError) as unknown:
                raise ValueError(f"cannot translate: {statement}") from unknown
        return "\n".join([*self.declarations.values(), *lines])


def convert(value: str, own: str, wanted: str) -> str:
    """Reads a value as another type: floats and integers share their bits."""
    if (own[0] == "f") != (wanted[0] == "f"):
        return f"bits<{TYPES[wanted]}>({value})"
    return f"(({TYPES[wanted]}){value})"


def translate(ptx: str, source: str) -> str:
    """PTX does not say which parameters are pointers, so the stand-in learns that from source."""
    entry = re.compile(r"(?ms)^\.visible \.entry (\w+)\((.*?)\)[^{]*^\{$(.*?)^\}$")
    ptx = re.sub(r"//.*", "", ptx)
    # Constants are left out. An instruction that read one would not be translated.
    unused = r"(?m)^\.(version|target|address_size|global) .*"
    if rest := re.sub(unused, "", entry.sub("", ptx)).strip():
        raise ValueError(f"cannot translate: {rest.splitlines()[0]}")
    functions = [HELPERS]
    for name, parameters, body in entry.findall(ptx):
        written = re.findall(rf"__global__[^{{;]*\b{name}\(([^)]*)\)", source)[0].split(",")
        compiled = re.findall(r"\.param \.(\w+).* (\w+)", parameters)
        declared = [f"{'void*' if '*' in own else TYPES[kind.replace('u', 's')]} {parameter}"
                    for own, (kind, parameter) in zip(written, compiled, strict=True)]
        functions.append(f"void {name}({', '.join(declared)}) {{\n{Kernel().body(body)}\n}}")
    return "\n".join(functions)


def main() -> None:
    folder, file, _, capability = sys.argv[1:]
    source, marker, entries = Path(file).read_text().partition("\nSTANDIN_KERNEL")
    macros = "\n".join(re.findall(r"(?m)^#define BLOCK .*", source))
    try:
        translated = translate(compile_to_ptx(Path(folder), source, int(capability)), source)
    except ValueError as failure:
        sys.exit(str(failure))
    Path(file).write_text(f"{macros}\n{translated}{marker}{entries}")


if __name__ == "__main__":
    main()
