// Hermes's instructions in the order of their opcodes, as its BytecodeList.def numbers them.

/**
 * Instructions that follow each other and have the same operands. An operand is its width in bytes, after a letter if
 * we need its meaning (see `ROLES`). `versions` is given where not every version of the list has the instructions.
 */
export type OpcodeRun = [operands: string, names: string, versions?: number[]];

/** Each jump has a short and a long form. */
const jumps = (operands: string, names: string): OpcodeRun[] =>
  names.split(" ").flatMap((name): OpcodeRun[] => [
    [`1 ${operands}`, name],
    [`4 ${operands}`, `${name}Long`],
  ]);

/** The forms of an instruction that differ in the width of their last operand, given as `{ suffix: operand }`. */
const forms = (operands: string, name: string, widths: Record<string, string>): OpcodeRun[] =>
  Object.entries(widths).map(([suffix, last]) => [`${operands} ${last}`, name + suffix]);

const BY_NAME = { "": "s2", Long: "s4" };
const BY_FUNCTION = { "": "f2", LongIndex: "f4" };
const WITH_BLOCK_SCOPES = [92, 94, 95, 96];

const ARRAYS: OpcodeRun[] = [...forms("r1 2 c2", "NewArrayWithBuffer", { "": "a2", Long: "a4" }), ["r1 2", "NewArray"]];

const MOVES_AND_COMPARISONS: OpcodeRun[] = [
  ["r1 r1", "Mov"],
  ["r4 r4", "MovLong"],
  ["r1 r1", "Negate Not BitNot TypeOf"],
  ["r1 r1 r1", "Eq StrictEq Neq StrictNeq Less LessEq Greater GreaterEq"],
];

const ARITHMETIC: OpcodeRun[] = [
  ["r1 r1 r1", "Mul MulN Div DivN Mod Sub SubN LShift RShift URshift BitAnd BitXor BitOr"],
  ["r1 r1", "Inc Dec"],
  ["r1 r1 r1", "InstanceOf IsIn"],
];

const VARIABLES: OpcodeRun[] = [
  ["r1 1 r1", "StoreToEnvironment"],
  ["r1 2 r1", "StoreToEnvironmentL"],
  ["r1 1 r1", "StoreNPToEnvironment"],
  ["r1 2 r1", "StoreNPToEnvironmentL"],
  ...forms("r1 r1", "LoadFromEnvironment", { "": "1", L: "2" }),
  ["r1", "GetGlobalObject GetNewTarget"],
];

const CONSTANTS: OpcodeRun[] = [
  ...forms("r1", "LoadParam", { "": "1", Long: "4" }),
  ...forms("r1", "LoadConst", { UInt8: "1", Int: "4", Double: "8" }),
  ...forms("r1", "LoadConstBigInt", { "": "n2", LongIndex: "n4" }),
  ...forms("r1", "LoadConstString", { "": "s2", LongIndex: "s4" }),
  ["r1", "LoadConstEmpty LoadConstUndefined LoadConstNull LoadConstTrue LoadConstFalse LoadConstZero"],
  ["r1 r1", "CoerceThisNS"],
  ["r1", "LoadThisNS"],
  ["r1 r1", "ToNumber ToNumeric ToInt32"],
];

const SHORT_CALLS: OpcodeRun[] = [
  ["r1 r1 r1 r1", "Call2"],
  ["r1 r1 r1 r1 r1", "Call3"],
  ["r1 r1 r1 r1 r1 r1", "Call4"],
];

const BUILTINS: OpcodeRun[] = [...forms("r1 1", "CallBuiltin", { "": "1", Long: "4" }), ["r1 1", "GetBuiltinClosure"]];

const ITERATORS: OpcodeRun[] = [
  ["r1 r1", "IteratorBegin"],
  ["r1 r1 r1", "IteratorNext"],
  ["r1 1", "IteratorClose"],
];

const ENUMERATION: OpcodeRun[] = [
  ["r1 r1 r1 r1", "GetPNameList"],
  ["r1 r1 r1 r1 r1", "GetNextPName"],
];

const PLAIN_JUMPS = [...jumps("", "Jmp"), ...jumps("r1", "JmpTrue JmpFalse JmpUndefined")];
const JUMPS_IF_LESS = jumps(
  "r1 r1",
  "JLess JNotLess JLessN JNotLessN JLessEqual JNotLessEqual JLessEqualN JNotLessEqualN",
);
const JUMPS_IF_EQUAL = jumps("r1 r1", "JEqual JNotEqual JStrictEqual JStrictNotEqual");

/** Versions 89 to 96. */
export const CLASSIC_OPCODES: OpcodeRun[] = [
  ["", "Unreachable"],
  ["r1 2 c2 k2 v2", "NewObjectWithBuffer"],
  ["r1 2 c2 k4 v4", "NewObjectWithBufferLong"],
  ["r1", "NewObject"],
  ["r1 r1", "NewObjectWithParent"],
  ...ARRAYS,
  ...MOVES_AND_COMPARISONS,
  ["r1 r1 r1", "Add AddN"],
  ...ARITHMETIC,
  ["r1 1", "GetEnvironment"],
  ...VARIABLES,
  ["r1", "CreateEnvironment"],
  ["r1 r1 4", "CreateInnerEnvironment", WITH_BLOCK_SCOPES],
  ["s4", "DeclareGlobalVar"],
  ["s4", "ThrowIfHasRestrictedGlobalProperty", WITH_BLOCK_SCOPES],
  ...forms("r1 r1 1", "GetById", { Short: "s1", ...BY_NAME }),
  ...forms("r1 r1 1", "TryGetById", BY_NAME),
  ...forms("r1 r1 1", "PutById", BY_NAME),
  ...forms("r1 r1 1", "TryPutById", BY_NAME),
  ...forms("r1 r1", "PutNewOwnById", { Short: "s1", ...BY_NAME }),
  ...forms("r1 r1", "PutNewOwnNEById", BY_NAME),
  ...forms("r1 r1", "PutOwnByIndex", { "": "1", L: "4" }),
  ["r1 r1 r1 1", "PutOwnByVal"],
  ...forms("r1 r1", "DelById", BY_NAME),
  ["r1 r1 r1", "GetByVal PutByVal DelByVal"],
  ["r1 r1 r1 r1 1", "PutOwnGetterSetterByVal"],
  ...ENUMERATION,
  ["r1 r1 1", "Call Construct"],
  ["r1 r1 r1", "Call1"],
  ["r1 1 f2", "CallDirect"],
  ...SHORT_CALLS,
  ["r1 r1 4", "CallLong ConstructLong"],
  ["r1 1 f4", "CallDirectLongIndex"],
  ...BUILTINS,
  ["r1", "Ret Catch"],
  ["r1 r1", "DirectEval", [89, 90, 91, 92, 93, 94]],
  ["r1 r1 1", "DirectEval", [95, 96]],
  ["r1", "Throw"],
  ["r1 r1", "ThrowIfEmpty"],
  ["", "Debugger AsyncBreakCheck"],
  ["2", "ProfilePoint"],
  ...forms("r1 r1", "CreateClosure", BY_FUNCTION),
  ...forms("r1 r1", "CreateGeneratorClosure", BY_FUNCTION),
  ...forms("r1 r1", "CreateAsyncClosure", BY_FUNCTION),
  ["r1 r1 r1", "CreateThis SelectObject"],
  ...CONSTANTS,
  ["r1 r1", "AddEmptyString"],
  ["r1 r1 r1", "GetArgumentsPropByVal"],
  ["r1 r1", "GetArgumentsLength"],
  ["r1", "ReifyArguments"],
  ["r1 s4 s4 x4", "CreateRegExp"],
  ["r1 4 4 4 4", "SwitchImm"],
  ["", "StartGenerator"],
  ["r1 r1", "ResumeGenerator"],
  ["", "CompleteGenerator"],
  ...forms("r1 r1", "CreateGenerator", BY_FUNCTION),
  ...ITERATORS,
  ...PLAIN_JUMPS,
  ...jumps("", "SaveGenerator"),
  ...JUMPS_IF_LESS,
  ...jumps("r1 r1", "JGreater JNotGreater JGreaterN JNotGreaterN"),
  ...jumps("r1 r1", "JGreaterEqual JNotGreaterEqual JGreaterEqualN JNotGreaterEqualN"),
  ...JUMPS_IF_EQUAL,
];

/** Versions 98 and 99, of Hermes V1. */
export const V1_OPCODES: OpcodeRun[] = [
  ["", "Unreachable"],
  ["r1 h2 v2", "NewObjectWithBuffer"],
  ["r1 h4 v4", "NewObjectWithBufferLong"],
  ["r1 r1 h4 v4", "NewObjectWithBufferAndParent"],
  ["r1 r1 h4 v4 1", "NewTypedObjectWithBuffer", [99]],
  ["r1", "NewObject"],
  ["r1 r1", "NewObjectWithParent"],
  ...ARRAYS,
  ["r1 2", "NewFastArray"],
  ["r1 r1", "FastArrayLength"],
  ["r1 r1 r1", "FastArrayLoad FastArrayStore"],
  ["r1 r1", "FastArrayPush FastArrayAppend"],
  ["r1 r1 h4 1", "CacheNewObject", [98]],
  ...MOVES_AND_COMPARISONS,
  ["r1 r1 r1", "Add AddN AddS"],
  ...ARITHMETIC,
  ["r1 r1 r1 r1", "PrivateIsIn"],
  ["r1 r1 2", "TypeOfIs"],
  ["r1 1", "GetParentEnvironment"],
  ["r1 r1 1", "GetEnvironment"],
  ["r1 r1", "GetClosureEnvironment"],
  ...VARIABLES,
  ["r1 r1", "LoadParentNoTraps"],
  ["r1 1", "CreateFunctionEnvironment"],
  ["r1 4", "CreateTopLevelEnvironment"],
  ["r1 r1 4", "CreateEnvironment"],
  ["s4", "DeclareGlobalVar"],
  ...forms("r1 r1 1", "GetById", { Short: "s1", ...BY_NAME }),
  ["r1 r1 1 r1 s4", "GetByIdWithReceiverLong"],
  ...forms("r1 r1 1", "TryGetById", BY_NAME),
  ["r1 r1 1 s2", "PutByIdLoose PutByIdStrict"],
  ["r1 r1 1 s4", "PutByIdLooseLong PutByIdStrictLong"],
  ["r1 r1 1 s2", "TryPutByIdLoose TryPutByIdStrict"],
  ["r1 r1 1 s4", "TryPutByIdLooseLong TryPutByIdStrictLong"],
  ...forms("r1 r1", "PutOwnBySlotIdx", { "": "1", Long: "4" }),
  ...forms("r1 r1", "GetOwnBySlotIdx", { "": "1", Long: "4" }),
  ...forms("r1 r1 1", "DefineOwnById", BY_NAME),
  ...forms("r1 r1", "DefineOwnByIndex", { "": "1", L: "4" }),
  ...forms("r1 r1", "DefineOwnInDenseArray", { "": "1", L: "2" }),
  ["r1 r1 r1 1", "DefineOwnByVal"],
  ["r1 r1 r1", "GetByVal"],
  ["r1 r1 1", "GetByIndex"],
  ["r1 r1 r1 r1", "GetByValWithReceiver"],
  ["r1 r1 r1", "PutByValLoose PutByValStrict"],
  ["r1 r1 r1 r1 1", "PutByValWithReceiver"],
  ["r1 r1 r1 1", "DelByVal"],
  ["r1 r1 r1", "AddOwnPrivateBySym"],
  ["r1 r1 1 r1", "GetOwnPrivateBySym PutOwnPrivateBySym"],
  ["r1 r1 r1 r1 1", "DefineOwnGetterSetterByVal"],
  ...ENUMERATION,
  ["r1 r1 1", "Call Construct"],
  ["r1 r1 r1", "Call1"],
  ["r1 r1 r1 1", "CallWithNewTarget"],
  ...SHORT_CALLS,
  ["r1 r1 r1 r1", "CallWithNewTargetLong"],
  ["r1 r1 4", "CallRequire"],
  ...BUILTINS,
  ["r1", "Ret Catch"],
  ["r1 r1 1", "DirectEval"],
  ["r1", "Throw"],
  ["r1 r1", "ThrowIfEmpty ThrowIfUndefined"],
  ["r1", "ThrowIfThisInitialized"],
  ["", "Debugger AsyncBreakCheck"],
  ["2", "ProfilePoint"],
  ...forms("r1 r1 r1", "CreateBaseClass", BY_FUNCTION),
  ...forms("r1 r1 r1 r1", "CreateDerivedClass", BY_FUNCTION),
  ...forms("r1 r1", "CreateClosure", BY_FUNCTION),
  ["r1 r1 1", "CreateThisForNew"],
  ["r1 r1 r1 1", "CreateThisForSuper"],
  ["r1 r1 r1", "SelectObject"],
  ...CONSTANTS,
  ["r1 r1", "ToUint32", [99]],
  ["r1 r1", "AddEmptyString"],
  ["r1 s4", "CreatePrivateName"],
  ["r1 r1 r1", "GetArgumentsPropByValLoose GetArgumentsPropByValStrict"],
  ["r1 r1", "GetArgumentsLength"],
  ["r1", "ReifyArgumentsStrict ReifyArgumentsLoose"],
  ["r1 r1", "ToPropertyKey"],
  ["r1 s4 s4 x4", "CreateRegExp"],
  ["r1 4 4 4 4", "UIntSwitchImm"],
  ["r1 4 t4 4 c4", "StringSwitchImm"],
  ...forms("r1 r1", "CreateGenerator", BY_FUNCTION),
  ...ITERATORS,
  ["r1 r1", "TypedLoadParent"],
  ...PLAIN_JUMPS,
  ["4 r1 2", "JmpTypeOfIs"],
  ...JUMPS_IF_LESS,
  ...jumps("r1 r1", "JGreater JNotGreater JGreaterEqual JNotGreaterEqual"),
  ...JUMPS_IF_EQUAL,
  ...jumps("1 r1", "JmpBuiltinIs JmpBuiltinIsNot"),
];
