import protobuf from 'protobufjs';

/** The few messages and fields of Spark Connect that we use. A test compares them with those in pyspark. */
const DECLARATIONS = `
  syntax = "proto3";
  package spark.connect;

  message UserContext { string user_id = 1; }
  message SQL { string query = 1; }
  message Relation { SQL sql = 10; }
  message Plan { Relation root = 1; }
  message ExecutePlanRequest {
    string session_id = 1;
    UserContext user_context = 2;
    Plan plan = 3;
    optional string client_type = 4;
    optional string client_observed_server_side_session_id = 8;
  }
  message ExecutePlanResponse {
    message ArrowBatch { bytes data = 2; }
    message ExecutionProgress {
      message StageInfo { int64 num_tasks = 2; int64 num_completed_tasks = 3; }
      repeated StageInfo stages = 1;
    }
    ArrowBatch arrow_batch = 2;
    ExecutionProgress execution_progress = 18;
  }

  message KeyValue { string key = 1; optional string value = 2; }
  message ConfigRequest {
    message Set { repeated KeyValue pairs = 1; }
    message Operation { Set set = 1; }
    string session_id = 1;
    UserContext user_context = 2;
    Operation operation = 3;
    optional string client_type = 4;
  }
  message ConfigResponse { string server_side_session_id = 4; }

  message InterruptRequest {
    enum InterruptType { INTERRUPT_TYPE_UNSPECIFIED = 0; INTERRUPT_TYPE_ALL = 1; }
    string session_id = 1;
    UserContext user_context = 2;
    optional string client_type = 3;
    InterruptType interrupt_type = 4;
  }
  message InterruptResponse {}

  message ReleaseSessionRequest { string session_id = 1; UserContext user_context = 2; optional string client_type = 3; }
  message ReleaseSessionResponse {}
`;

export const protocol = protobuf.parse(DECLARATIONS, { keepCase: true }).root;

export interface Responses {
  ExecutePlan: {
    arrow_batch?: { data: Uint8Array };
    execution_progress?: { stages?: { num_tasks?: number; num_completed_tasks?: number }[] };
  };
  Config: { server_side_session_id?: string };
  Interrupt: object;
  ReleaseSession: object;
}

/** What gRPC needs to call a method: its path, and how to write its request and read its response. */
export function method<Name extends keyof Responses>(name: Name) {
  const request = protocol.lookupType(`${name}Request`);
  const response = protocol.lookupType(`${name}Response`);
  return [
    `/spark.connect.SparkConnectService/${name}`,
    (message: object): Buffer => Buffer.from(request.encode(request.fromObject(message)).finish()),
    (bytes: Buffer) => response.toObject(response.decode(bytes), { longs: Number }) as Responses[Name],
  ] as const;
}
