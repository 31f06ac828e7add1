sigmafix_web::tool_worker!(Multilateration);
