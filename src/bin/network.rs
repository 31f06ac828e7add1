sigmafix_web::tool_worker!(Network);
