import { status } from '@grpc/grpc-js';
import { asRequest } from '../../core/gateway/errors.ts';
import * as p from '../../core/proto/index.ts';
import { descriptorsOf, type MethodDeclaration, type ProtoFile } from './descriptors.ts';

const ASKED = { oneof: 'message_request' };
const TOLD = { oneof: 'message_response' };

function declarationsOf(version: string) {
  const home = `grpc.reflection.${version}`;
  const Extension = p.message(`${home}.ExtensionRequest`, {
    containingType: p.field(1, p.string),
    extensionNumber: p.field(2, p.int32),
  });
  const request = p.message(`${home}.ServerReflectionRequest`, {
    host: p.field(1, p.string),
    fileByFilename: p.optional(3, p.string, ASKED),
    fileContainingSymbol: p.optional(4, p.string, ASKED),
    fileContainingExtension: p.optional(5, Extension, ASKED),
    allExtensionNumbersOfType: p.optional(6, p.string, ASKED),
    listServices: p.optional(7, p.string, ASKED),
  });
  const Files = p.message(`${home}.FileDescriptorResponse`, { fileDescriptorProto: p.repeated(1, p.bytes) });
  const Numbers = p.message(`${home}.ExtensionNumberResponse`, {
    baseTypeName: p.field(1, p.string),
    extensionNumber: p.repeated(2, p.int32),
  });
  const Service = p.message(`${home}.ServiceResponse`, { name: p.field(1, p.string) });
  const Services = p.message(`${home}.ListServiceResponse`, { service: p.repeated(1, Service) });
  const Failure = p.message(`${home}.ErrorResponse`, {
    errorCode: p.field(1, p.int32),
    errorMessage: p.field(2, p.string),
  });
  const response = p.message(`${home}.ServerReflectionResponse`, {
    validHost: p.field(1, p.string),
    originalRequest: p.field(2, request),
    fileDescriptorResponse: p.optional(4, Files, TOLD),
    allExtensionNumbersResponse: p.optional(5, Numbers, TOLD),
    listServicesResponse: p.optional(6, Services, TOLD),
    errorResponse: p.optional(7, Failure, TOLD),
  });
  return { path: `/${home}.ServerReflection/ServerReflectionInfo`, request, response, streams: true };
}

/** Many clients still ask only for the older one. */
const VERSIONS = ['v1', 'v1alpha'].map(declarationsOf);

type Declarations = (typeof VERSIONS)[number];
type Response = Parameters<Declarations['response']['encode']>[0];

const NOT_FOUND: Response = { errorResponse: { errorCode: status.NOT_FOUND, errorMessage: 'That is not declared.' } };

function withImports(first: ProtoFile | undefined): Response {
  if (!first) return NOT_FOUND;
  const files = new Set([first]);
  for (const { imports } of files) for (const file of imports) files.add(file);
  return { fileDescriptorResponse: { fileDescriptorProto: [...files].map(({ bytes }) => bytes) } };
}

/** The reflection service for `methods`: by its path, what answers one message of a stream. */
export function reflectionOf(
  methods: MethodDeclaration[],
  others: p.Message[],
): Map<string, (message: Uint8Array) => Uint8Array> {
  const { services, byName, bySymbol } = descriptorsOf([...methods, ...VERSIONS], others);

  function answer(asked: p.Infer<Declarations['request']>): Response {
    const { listServices, fileByFilename, fileContainingSymbol = '', allExtensionNumbersOfType: extended } = asked;
    if (listServices !== undefined) return { listServicesResponse: { service: services.map((name) => ({ name })) } };
    if (fileByFilename !== undefined) return withImports(byName.get(fileByFilename));
    if (extended && bySymbol.has(extended)) return { allExtensionNumbersResponse: { baseTypeName: extended } };
    return withImports(bySymbol.get(fileContainingSymbol.replace(/^\./, '')));
  }

  return new Map(
    VERSIONS.map(({ path, request, response }) => [
      path,
      (message) => {
        const asked = asRequest(() => request.decode(message, { unknown: 'skip' }));
        return response.encode({ validHost: asked.host, originalRequest: asked, ...answer(asked) });
      },
    ]),
  );
}
